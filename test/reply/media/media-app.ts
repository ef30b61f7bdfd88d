import { once } from 'node:events'
import { createServer, request } from 'node:http'
import express from 'express'
import Koa from 'koa'
import * as onExpress from 'yupera'
import * as onKoa from 'yupera/koa'
import { recordingLogger, stopAll } from '../../server/harness.js'

const servers = []

/** For `afterEach`. */
export async function closeAll() {
  await stopAll()
  for (const server of servers.splice(0)) {
    server.closeAllConnections()
    await new Promise((closed) => server.close(closed))
  }
}

function hostOf(name, { route, router, step }, createListener) {
  /** Serves routes behind `front`. `logged` has the errors of the router and of its host. */
  async function start(routes, front = []) {
    const logger = recordingLogger()
    const api = router(...[routes].flat()).logger(logger)
    const server = createServer(createListener([...front, api], logger))
    servers.push(server)
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const { port } = server.address()
    const url = `http://127.0.0.1:${port}`
    const open = (path = '/', options = {}) =>
      new Promise((resolve, reject) => {
        request({ host: '127.0.0.1', port, path, agent: false, ...options }, resolve)
          .on('error', reject)
          .end()
      })
    return {
      url,
      port,
      logged: () => logger.lines.map(({ err }) => err?.message),
      /** Gives the response as soon as its headers arrive. */
      open,
      get: async (path = '/', headers = {}) => read(await open(path, { headers })),
      ask: async (method, path = '/', headers = {}) => read(await open(path, { method, headers })),
    }
  }
  const serving = (handler, front) => start(route.get('/').handler(handler), front)
  return { name, route, step, start, serving }
}

export const expressHost = hostOf('Express', onExpress, (chain) => express().use(chain))

export const koaHost = hostOf('Koa', onKoa, (chain, logger) => {
  const app = new Koa().on('error', (err) => logger.error('Koa', { err }))
  for (const middleware of chain) app.use(middleware)
  return app.callback()
})

export const hosts = [expressHost, koaHost]

/** Reads a response until it ends or is cut. */
export async function read(response) {
  const chunks = []
  response.on('data', (chunk) => chunks.push(chunk)).on('error', () => undefined)
  if (!response.closed) await new Promise((closed) => response.on('close', closed))
  const { statusCode: status, headers, complete } = response
  const bytes = Buffer.concat(chunks)
  return { status, headers, complete, bytes, text: bytes.toString() }
}

export async function* yielding(...items) {
  yield* items
}
