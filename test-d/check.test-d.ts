import express from 'express'
import { expectError, expectType } from 'tsd'
import { route, router } from 'yupera'
import { checkApi, CheckError, type CheckOptions, type CheckReport } from 'yupera/check'
import * as koa from 'yupera/koa'

const ping = route.get('/ping').handler(() => 'pong')
const api = router(ping)

const options: CheckOptions = {
  headers: async () => ({ authorization: 'Bearer token' }),
  cookies: { sid: 'a' },
  values: { noteId: [1, 2] },
  routes: (name) => name.startsWith('GET'),
  ignore: ({ check }) => check === 'deleted',
  app: express().use(api),
}
expectType<Promise<CheckReport>>(checkApi(api, options))
expectType<Promise<CheckReport>>(checkApi(koa.router()))

declare const error: unknown
if (error instanceof CheckError) expectType<string | undefined>(error.failures[0]?.route)

expectError(checkApi('http://localhost:3000'))
expectError(checkApi(ping))
expectError(checkApi(api, { seed: '1' }))
expectError(checkApi(api, { url: 'http://localhost:3000' }))
