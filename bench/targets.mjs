import { fileURLToPath } from 'node:url'

export const rounded = (value) => Number(value.toPrecision(3))

export const atLeast = (bound) => (ratio) => ({ target: `≥ ${bound}`, holds: ratio >= bound })
export const atMost = (bound) => (ratio) => ({ target: `≤ ${bound}`, holds: ratio <= bound })

/** Prints rows of `[what, ratio, target]`, and says whether every target holds. */
export function judge(rows) {
  const table = rows.map(([what, ratio, target]) => ({
    what,
    ratio: rounded(ratio),
    ...target(ratio),
  }))
  console.table(table)
  return table.every(({ holds }) => holds)
}

/** Runs a benchmark if its file is the one that Node was started with. */
export async function runIfMain(meta, run) {
  if (process.argv[1] === fileURLToPath(meta.url)) process.exitCode = (await run()) ? 0 : 1
}
