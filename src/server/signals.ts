import { constants } from 'node:os'

/** Shuts a server down, and says whether that went well. */
type Stop = (signal: NodeJS.Signals) => Promise<boolean>

// Ctrl-C reaches a process twice when its parent, such as npm, also passes it on.
const ECHO_MS = 100

// One process has one exit, so its servers share their listeners.
const servers = new Map<Stop, readonly NodeJS.Signals[]>()
let heard = new Set<NodeJS.Signals>()
let firstSignalAt: number | undefined

/** On one of `signals`, stops every server that was given here, then exits. Returns its undoing. */
export function exitOn(signals: readonly NodeJS.Signals[], stop: Stop): () => void {
  if (signals.length > 0) servers.set(stop, signals)
  updateListeners()
  return () => {
    servers.delete(stop)
    if (firstSignalAt === undefined) updateListeners()
  }
}

function updateListeners(): void {
  const wanted = new Set([...servers.values()].flat())
  for (const signal of heard) if (!wanted.has(signal)) process.off(signal, onSignal)
  for (const signal of wanted) if (!heard.has(signal)) process.on(signal, onSignal)
  heard = wanted
}

function onSignal(signal: NodeJS.Signals): void {
  if (firstSignalAt === undefined) {
    firstSignalAt = performance.now()
    void stopAndExit(signal)
  } else if (performance.now() - firstSignalAt > ECHO_MS) {
    process.exit(128 + constants.signals[signal])
  }
}

async function stopAndExit(signal: NodeJS.Signals): Promise<void> {
  // A server may start while the others drain.
  while (servers.size > 0) {
    const clean = await Promise.all([...servers.keys()].map((stop) => stop(signal)))
    if (clean.includes(false)) process.exitCode = 1
  }
  process.exit()
}
