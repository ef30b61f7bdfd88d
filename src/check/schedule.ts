import type { Explorer } from './explorer.js'
import { isParameter } from './targets.js'

/** Sends all the requests of a run, in the order that reaches the most data. */
export async function explore(all: readonly Explorer[], runs: number): Promise<void> {
  for (const explorer of all) explorer.meet(all)
  const byDepth = all.toSorted((one, other) => depthOf(one) - depthOf(other))
  const by = (...methods: string[]): Explorer[] =>
    byDepth.filter(({ target }) => methods.includes(target.method))
  const reads = by('GET', 'HEAD', 'OPTIONS')
  const writes = [...by('POST'), ...by('PUT', 'PATCH')]
  const keeping = [...writes, ...reads]

  // Some faults show only while there is no data, and data that is there is worth knowing.
  for (const read of reads) await read.first()

  // One route may need what a later one makes.
  for (let left = keeping; left.length > 0;) {
    for (const explorer of left) await explorer.open()
    const unreached = left.filter(({ reached }) => !reached)
    left = unreached.length < left.length ? unreached : []
  }

  for (const explorer of keeping) await explorer.edges()
  for (let run = 0; run < runs; run++) {
    for (const explorer of keeping) await explorer.random(run)
  }

  // Last, and the innermost first, as a delete may take with it what others need.
  const deletes = by('DELETE').reverse()
  // After this the newest thing of each kind is one that others refer to.
  const restock = async (): Promise<void> => {
    for (const write of writes.filter(({ reached }) => reached)) await write.usual('newest')
  }
  // Each is reached before any is repeated, which may delete the user who is signed in.
  for (const remove of deletes) {
    await restock()
    await remove.open()
  }
  for (const remove of deletes) {
    await restock()
    await remove.edges()
    for (let run = 0; run < runs; run++) await remove.random(run)
    for (const read of reads) await read.usual('newest')
  }
}

/** Paths with fewer parameters need less to exist. */
function depthOf({ target }: Explorer): number {
  return target.segments.filter(isParameter).length * 100 + target.segments.length
}
