import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { connect } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { serve } from 'yupera/server'

const undo = []

/** For `afterEach`: ends every server, socket and process that the test began. */
export async function stopAll() {
  for (const stop of undo.splice(0).reverse()) await stop()
}

export async function until(condition) {
  for (const deadline = Date.now() + 15_000; !(await condition()); await sleep(5)) {
    if (Date.now() > deadline) throw new Error(`Never true: ${condition}`)
  }
}

export function gate() {
  let open
  const opened = new Promise((resolve) => (open = resolve))
  return { open, opened }
}

export function rejection(promise) {
  return promise.then(
    () => Promise.reject(new Error('It did not reject.')),
    (error) => error,
  )
}

export function recordingLogger() {
  const lines = []
  const at = (level) => (message, fields) => lines.push({ level, message, ...fields })
  return { lines, debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') }
}

export async function start(app, options = {}) {
  const running = await serve(app, { port: 0, host: '127.0.0.1', logger: false, ...options })
  // Tests of a failing shutdown assert on their own call of close().
  undo.push(() => running.close().catch(() => undefined))
  return running
}

/** A key and a certificate for 127.0.0.1, in one text. */
export function selfSigned() {
  const command =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=test -addext subjectAltName=IP:127.0.0.1'
  return execFileSync('openssl', command.split(' '), { stdio: 'pipe' })
}

export const get = (path) => `GET ${path} HTTP/1.1\r\nHost: test\r\n\r\n`

/** A raw connection that keeps what it receives. */
export async function dial(port, text = '') {
  const socket = connect(port, '127.0.0.1')
  undo.push(() => socket.destroy())
  const closed = new Promise((resolve) => socket.on('close', resolve))
  const line = { socket, closed, text: '', sees: (part) => until(() => line.text.includes(part)) }
  socket.on('data', (chunk) => (line.text += chunk)).on('error', () => undefined)
  await once(socket, 'connect')
  socket.write(text)
  return line
}

/** Runs a fixture in a process of its own, and waits until it has printed its URLs. */
export async function launch(fixture, argument = {}, servers = 1) {
  const file = fileURLToPath(new URL(`fixtures/${fixture}.ts`, import.meta.url))
  const child = spawn(process.execPath, [...process.execArgv, file, JSON.stringify(argument)], {
    env: { ...process.env, PORT: '0', HOST: '' },
  })
  const exited = once(child, 'close').then(([code, signal]) => code ?? signal)
  undo.push(() => (child.kill('SIGKILL'), exited))
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text))

  const urls = () => [...output.matchAll(/Listening on (\S+)\n/g)].map(([, url]) => url)
  await until(() => urls().length >= servers || child.exitCode !== null)
  if (urls().length < servers) throw new Error(`${fixture} did not start:\n${output}`)
  return {
    urls: urls(),
    url: urls()[0],
    port: Number(new URL(urls()[0]).port),
    exited,
    kill: (signal) => child.kill(signal),
    output: () => output,
    /** What the fixture has marked with `#`, in order. */
    marks: () => [...output.matchAll(/^# (.*)$/gm)].map(([, mark]) => mark),
    prints: (text) => until(() => output.includes(text)),
  }
}
