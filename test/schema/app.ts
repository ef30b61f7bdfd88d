// One request to a real Express app that has one route.
import express from 'express'
import request from 'supertest'
import { Body, Headers, Query, route, router } from 'yupera'

/* eslint-disable @typescript-eslint/no-explicit-any */

export interface Answer {
  status: number
  text: string
  /** What the handler was given. */
  value?: any
  errors: { pointer: string; code: string; detail: string }[]
  /** Pointer and code of each error: `#/qty min`. */
  faults: string[]
  /** Each logged message with its error. */
  log: string
}

async function answer(built: any, send: (agent: any) => any): Promise<Answer> {
  const lines: string[] = []
  const write = (...args: any[]) =>
    void lines.push(...args.map((arg) => String(arg?.err?.message ?? arg?.message ?? arg)))
  const logger = { debug: write, info: write, warn: write, error: write }
  const { status, text, body } = await send(request(express().use(router(built).logger(logger))))
  const errors: Answer['errors'] = (status === 400 && body.errors) || []
  const faults = errors.map(({ pointer, code }) => `${pointer} ${code}`)
  return { status, text, errors, faults, log: lines.join('\n') }
}

async function reading(step: any, field: string, send: (agent: any) => any): Promise<Answer> {
  let value: unknown
  const built = route
    .post('/')
    .use(step)
    .handler((context: any) => void (value = context[field]))
  const result = await answer(built, send)
  return { ...result, value }
}

/** A string is sent as it is, so that it can hold what `JSON.stringify` would not write. */
export function post(schema: any, body: unknown): Promise<Answer> {
  const text = typeof body === 'string' ? body : JSON.stringify(body)
  return reading(Body(schema), 'body', (agent) => agent.post('/').type('json').send(text))
}

export function query(schema: any, search: string): Promise<Answer> {
  return reading(Query(schema), 'query', (agent) => agent.post(`/?${search}`))
}

export function headers(schema: any, fields: Record<string, string>): Promise<Answer> {
  return reading(Headers(schema), 'headers', (agent) => agent.post('/').set(fields))
}

export function returning(schema: any, value: unknown): Promise<Answer> {
  const built = route
    .get('/out')
    .returns(schema)
    .handler(() => value as never)
  return answer(built, (agent) => agent.get('/out'))
}
