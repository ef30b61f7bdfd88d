import type { Server } from 'node:http'
import express from 'express'
import Koa from 'koa'
import { pino } from 'pino'
import { expectError, expectType } from 'tsd'
import winston from 'winston'
import { route, router } from '../dist/index.js'
import { serve, type RunningServer } from '../dist/server/index.js'

const hello = route.get('/').handler(() => 'hello')
const api = router(hello)

expectType<Promise<RunningServer>>(serve(api))
expectType<Promise<RunningServer>>(serve(api.prefix('/v1').errors({ invalidStatus: 422 })))
expectType<Promise<RunningServer>>(serve(express().use(api)))
expectType<Promise<RunningServer>>(serve(new Koa()))
expectError(serve(hello))
expectError(serve(express.Router()))

for (const logger of [pino(), winston.createLogger(), console, false] as const) {
  void serve(api, { logger })
}
void serve(api, {
  port: 0,
  https: { key: '', cert: '' },
  health: { ready: async () => true },
  shutdown: { signals: ['SIGHUP'], beforeExit: async () => 1 },
  timeouts: { request: 0 },
  trustProxy: ['loopback'],
})
expectError(serve(api, { port: '3000' }))
expectError(serve(api, { logger: true }))
expectError(serve(api, { shutdown: { signals: ['TERM'] } }))
expectError(serve(api, { shutdown: { timeout: '5s' } }))

declare const running: RunningServer
expectType<number>(running.port)
expectType<string>(running.url)
expectType<Server>(running.server)
expectType<Promise<void>>(running.close())

api.cors()
api.cors({ origin: process.env.ORIGINS?.split(','), credentials: true })
api.cors({ origin: ['https://a.example', /b$/], methods: 'GET,POST', maxAge: 600 })
api.cors({ origin: async (origin) => (expectType<string>(origin), true) })
api.cors({ origin: (_origin, callback) => callback(null, true) })
expectError(api.cors({ origins: [] }))
expectError(api.cors({ preflightContinue: true }))

api.logger(pino()).logger(winston.createLogger()).logger(console).logger(false)
expectError(api.logger(console.log))
route.get('/').handler(({ log }) => {
  expectType<string>(log.requestId)
  log.info('Charged', { id: 1 })
  log.info({ id: 1 }, 'Charged')
  log.error(new Error('No'))
  expectError(log.info(1))
})
