import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createClient, type Client } from 'yupera/client'
import type { app } from '../../src/app.js'

export interface Conduit {
  url: string
  client: Client<typeof app>
  /** Resolves to the exit code. */
  stop(signal?: NodeJS.Signals): Promise<number | null>
}

const running = new Set<Conduit['stop']>()

export const stopAll = () => Promise.all([...running].map((stop) => stop('SIGKILL')))

/** Runs Conduit as `npm start` does, on a free port. If it exits, this rejects with its output. */
export function start(settings: NodeJS.ProcessEnv): Promise<Conduit> {
  const child = spawn(process.execPath, ['--import', 'tsx', 'src/main.ts'], {
    env: { ...process.env, PORT: '0', HOST: '127.0.0.1', JWT_SECRET: '', ...settings },
  })
  const closed = once(child, 'close')
  async function stop(signal: NodeJS.Signals = 'SIGTERM') {
    child.kill(signal)
    await closed
    running.delete(stop)
    return child.exitCode
  }
  running.add(stop)

  return new Promise((resolve, reject) => {
    let output = ''
    function read(chunk: Buffer) {
      output += chunk
      const url = /Listening on (http:\/\/[\d.]+:\d+)\s/.exec(output)?.[1]
      if (url) resolve({ url, client: createClient<typeof app>({ baseUrl: url }), stop })
    }
    child.stdout.on('data', read)
    child.stderr.on('data', read)
    closed.then(() => reject(new Error(`Exit code ${child.exitCode}: ${output}`)), reject)
  })
}
