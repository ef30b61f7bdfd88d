import { expect } from 'chai'
import { createHook } from 'node:async_hooks'
import { readdirSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { mixed } from 'yup'
import { Body, BodyStream, file, Form, RawBody } from 'yupera'
import { dial, gate, stopAll, until } from '../../server/harness.js'
import {
  closeServers,
  JSON_TYPE,
  MiB,
  MULTIPART,
  ownTemporaryFolder,
  partHead,
  serving,
} from './app.js'

/** Follows the timers that the library sets, also those that do not keep the process alive. */
function watchTimers() {
  const live = new Set<number>()
  let made = 0
  const hook = createHook({
    init(id, type) {
      if (type !== 'Timeout' || !new Error().stack!.includes('/src/')) return
      live.add(id)
      made++
    },
    destroy: (id) => void live.delete(id),
  }).enable()
  return { live, made: () => made, stop: () => hook.disable() }
}

describe('an upload that the client abandons', () => {
  afterEach(stopAll)
  afterEach(closeServers)
  const folder = ownTemporaryFolder()

  const head = (type: string, more = '') =>
    `POST / HTTP/1.1\r\nHost: a\r\nContent-Type: ${type}\r\nContent-Length: ${MiB * 9}\r\n${more}\r\n`
  const descriptors = () => readdirSync('/dev/fd').length

  /** A step that records, for each request, how its cleanup was called. */
  function recorder() {
    const calls: boolean[][] = []
    const step = ({ defer }) => {
      const own: boolean[] = []
      calls.push(own)
      defer(({ failed }) => own.push(failed))
    }
    return { calls, step, done: () => calls.every((own) => own.length > 0) }
  }

  it('leaves no file, descriptor or timer after 200, and each cleanup has run once', async function () {
    this.timeout(60_000)
    const { calls, step, done } = recorder()
    let handled = 0
    const app = await serving([step, Form({ doc: file(), small: file().maxSize(1) })], {
      handler: () => void handled++,
    })
    const content = Buffer.alloc(MiB + 1000)
    const before = descriptors()
    const timers = watchTimers()
    try {
      for (let round = 0; round < 10; round++) {
        const opening = head(MULTIPART) + partHead('name=doc; filename=a')
        const lines = await Promise.all(Array.from({ length: 20 }, () => dial(app.port, opening)))
        await until(() => calls.length === 20 * (round + 1))
        for (const { socket } of lines) socket.write(content)
        // Clients leave as their files are being opened, once they are, or after a refusal.
        await until(() => folder.files().length >= (round % 3 === 0 ? 1 : 20))
        if (round % 3 === 2) {
          for (const line of lines)
            line.socket.write(`\r\n${partHead('name=small; filename=a')}abc`)
          await Promise.all(lines.map((line) => line.sees('"status":413')))
        }
        lines.forEach(({ socket }, at) => (at % 2 ? socket.destroy() : socket.resetAndDestroy()))
        await until(done)
      }
      await until(() => descriptors() <= before && timers.live.size === 0)
    } finally {
      timers.stop()
    }
    expect(timers.made()).to.be.above(0)
    expect(folder.files()).to.eql([])
    expect(calls).to.eql(Array(200).fill([true]))
    expect([handled, app.errors]).to.eql([0, []])
  })

  const limit = 10 * MiB
  for (const [name, reader, opening] of [
    ['Body', Body(mixed(), { limit }), `${head(JSON_TYPE)}{}`],
    ['RawBody', RawBody({ limit }), `${head('a/b')}a`],
    ['BodyStream', BodyStream(), `${head('a/b')}a`],
    [
      'a compressed Body',
      Body(mixed(), { limit }),
      Buffer.concat([
        Buffer.from(head(JSON_TYPE, 'Content-Encoding: gzip\r\n')),
        gzipSync('{}').subarray(0, -4),
      ]),
    ],
  ] as const) {
    for (const early of [false, true]) {
      it(`fails ${name} without a log, ${early ? 'before' : 'during'} its step`, async () => {
        const { calls, step, done } = recorder()
        const wait = ({ signal }) => {
          const { open, opened } = gate()
          signal.addEventListener('abort', () => open())
          return early ? opened : undefined
        }
        const app = await serving([step, wait, reader])
        const line = await dial(app.port, opening as string)
        await until(() => calls.length === 1)
        line.socket.destroy()
        await until(done)
        expect([calls, app.errors]).to.eql([[[true]], []])
      })
    }
  }
})
