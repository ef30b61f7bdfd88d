import express from 'express'
import request from 'supertest'
import { router } from 'yupera'
import { recordingLogger } from '../server/harness.js'

/** A supertest agent for routes on a real Express app. `logged` holds what they log. */
export function mounted(...items) {
  const logger = recordingLogger()
  const api = router(...items).logger(logger)
  const app = express().use(api).use(api.fallback)
  return Object.assign(request(app), { app, logged: logger.lines })
}
