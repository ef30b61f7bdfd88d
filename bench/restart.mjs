// Restarts two servers behind nginx, one after the other, under a steady load of POSTs.
// After `npm run build`, with nginx installed: node bench/restart.mjs [rounds]
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { Agent, request } from 'node:http'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'

const HOST = '127.0.0.1'
const CLIENTS = 32
// nginx's fail_timeout, which it counts in whole seconds: by then a new server is back in use.
const SETTLE_MS = 4000
const PROBE_MS = 50
const PATIENCE_MS = 30_000

const beside = (name) => fileURLToPath(new URL(`restart/${name}`, import.meta.url))

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, HOST))
  await Promise.all(servers.map((server) => once(server, 'listening')))
  const ports = servers.map((server) => server.address().port)
  await Promise.all(servers.map((server) => once(server.close(), 'close')))
  return ports
}

async function isReady(port) {
  const options = { method: 'HEAD', signal: AbortSignal.timeout(PATIENCE_MS) }
  const response = await fetch(`http://${HOST}:${port}/readyz`, options).catch(() => undefined)
  return response?.ok
}

async function untilReady(port, child) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(50)) {
    if (child.exitCode !== null) break
    if (await isReady(port)) return
  }
  throw new Error(`${child.spawnargs.join(' ')} did not become ready.`)
}

/** The configuration of docs/deployment.md, on free ports and with its files in `folder`. */
function writeNginxConfig(folder, [front, first, second]) {
  const ports = { 8080: `${HOST}:${front}`, 3001: first, 3002: second }
  const site = readFileSync(beside('nginx.conf'), 'utf8').replace(
    /\b\d{4}\b/g,
    (n) => ports[n] ?? n,
  )
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
    .map((name) => `${name}_temp_path ${name};`)
    .join(' ')
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; pid nginx.pid; worker_processes 2; events {}
    http { access_log off; ${temporary}\n${site}}`,
  )
}

/** Posts numbered orders, and never sends one again. Returns the way to stop and count. */
function startLoad(port) {
  const agent = new Agent({ keepAlive: true })
  const counts = { sent: 0, failed: 0 }
  let running = true

  async function post(id) {
    const headers = { 'content-type': 'application/json' }
    const options = { agent, headers, method: 'POST', signal: AbortSignal.timeout(PATIENCE_MS) }
    const sending = request(`http://${HOST}:${port}/orders`, options).on('error', () => undefined)
    const [response] = await once(sending.end(JSON.stringify({ id })), 'response')
    return (await json(response)).id === id && response.statusCode === 201
  }

  const clients = Array.from({ length: CLIENTS }, async () => {
    while (running) if (!(await post(++counts.sent).catch(() => false))) counts.failed++
  })
  return async () => {
    running = false
    await Promise.all(clients)
    agent.destroy()
    return counts
  }
}

async function measure(mode, rounds) {
  const folder = mkdtempSync(join(tmpdir(), 'yupera-restart-'))
  const orders = openSync(join(folder, 'orders'), 'a')
  const children = []
  let stopLoad

  async function launch(port, command, args, variables) {
    const env = { ...process.env, ...variables }
    const child = spawn(command, args, { env, stdio: ['ignore', orders, 'inherit'] })
    await once(child, 'spawn')
    const exited = once(child, 'exit')
    const stop = async () => (child.kill('SIGTERM'), (await exited)[0])
    children.push(stop)
    await untilReady(port, child)
    return stop
  }

  try {
    const [front, ...ports] = await freePorts(3)
    const launchServer = (PORT) =>
      launch(PORT, process.execPath, [beside('server.mjs'), mode], { HOST, PORT })
    const stops = [await launchServer(ports[0]), await launchServer(ports[1])]
    writeNginxConfig(folder, [front, ...ports])
    const PATH = `${process.env.PATH}:/usr/sbin`
    await launch(front, 'nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'error.log'], { PATH })

    stopLoad = startLoad(front)
    const exits = []
    for (let turn = 0; turn < rounds * 2; turn++) {
      await sleep(SETTLE_MS)
      const probing = setInterval(isReady, PROBE_MS, front)
      exits.push(await stops[turn % 2]())
      clearInterval(probing)
      stops[turn % 2] = await launchServer(ports[turn % 2])
    }
    await sleep(SETTLE_MS)
    const { sent, failed } = await stopLoad()

    const taken = readFileSync(join(folder, 'orders'), 'utf8').split('\n').filter(Boolean)
    const { size } = new Set(taken)
    return {
      restarts: exits.length,
      'clean exits': exits.filter((code) => code === 0).length,
      sent,
      failed,
      'never run': sent - size,
      doubled: taken.length - size,
    }
  } finally {
    await stopLoad?.()
    await Promise.all(children.map((stop) => stop()))
    closeSync(orders)
    rmSync(folder, { recursive: true, force: true })
  }
}

/** Prints the table. The run with no graceful shutdown shows that the count can see a loss. */
export async function run(rounds = 2) {
  const graceful = await measure('graceful', rounds)
  const abrupt = await measure('abrupt', 1)
  console.table({ 'shutdown: { delay: 2000 }': graceful, 'shutdown: false': abrupt })
  const faults = graceful.failed + graceful['never run'] + graceful.doubled
  return faults === 0 && graceful['clean exits'] === graceful.restarts && abrupt.failed > 0
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  process.exitCode = (await run(Number(process.argv[2] ?? 2))) ? 0 : 1
}
