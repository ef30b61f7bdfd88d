// Real servers on loopback, and the bodies to send them.
import express from 'express'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { createServer, request, type IncomingMessage, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { route, router, type Limits } from 'yupera'

/* eslint-disable @typescript-eslint/no-explicit-any */

export const MiB = 2 ** 20
export const JSON_TYPE = 'application/json'
export const URL_ENCODED = 'application/x-www-form-urlencoded'
export const BOUNDARY = 'yUpErA7'
export const MULTIPART = `multipart/form-data; boundary=${BOUNDARY}`

const stops: (() => Promise<unknown>)[] = []

/** For `afterEach`. */
export async function closeServers(): Promise<void> {
  for (const stop of stops.splice(0)) await stop()
}

export async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  stops.push(() => new Promise((resolve) => server.close(resolve).closeAllConnections()))
  const { port } = server.address() as AddressInfo
  return { server, port, url: `http://127.0.0.1:${port}/` }
}

export interface Setup {
  /** Middleware to mount ahead of the router. */
  front?: any[]
  limits?: Partial<Limits>
  /** By default, the route replies with what its steps have added. */
  handler?: (context: any) => any
}

/** Serves `POST /` with these steps on Express. */
export async function serving(steps: any, { front = [], limits = {}, handler = echo }: Setup = {}) {
  const errors: string[] = []
  const write = (_: string, fields?: any) => void errors.push(String(fields?.err?.message))
  const logger = { debug: write, info: write, warn: write, error: write }
  const built = [steps].flat().reduce((builder, step) => builder.use(step), route.post('/'))
  const api = router(built.handler(handler)).limits(limits).logger(logger)
  const running = await listen(express().use([...front, api]))
  return { ...running, errors, post: post.bind(undefined, running.url) }
}

export async function echo({ body, raw, stream }: any) {
  return {
    body: await described(body),
    raw: raw?.toString('latin1'),
    stream: stream && (await text(stream)),
  }
}

/** A value with each file in it as its name, its type, and its text or, if it is long, its hash. */
async function described(value: any): Promise<unknown> {
  if (value instanceof File) {
    return { name: value.name, type: value.type, content: digest(await value.arrayBuffer()) }
  }
  if (Array.isArray(value)) return Promise.all(value.map(described))
  if (value?.constructor !== Object) return value
  return Object.fromEntries(
    await Promise.all(Object.keys(value).map(async (key) => [key, await described(value[key])])),
  )
}

export function digest(content: Uint8Array | ArrayBuffer | string): string {
  const bytes = Buffer.from(content as string)
  if (bytes.length <= 64) return bytes.toString('latin1')
  return `${bytes.length} bytes, ${createHash('sha1').update(bytes).digest('hex')}`
}

/** Bytes of every value, the same on each run. */
export function noise(size: number, seed = ''): Buffer {
  return createHash('shake256', { outputLength: size }).update(seed).digest()
}

/** Sends just the headers that it is given. A list of chunks goes without a `Content-Length`. */
export async function post(
  url: string,
  type: string | undefined,
  body?: string | Buffer | (string | Buffer)[],
  headers: Record<string, string> = {},
) {
  const sending = request(url, {
    method: 'POST',
    agent: false,
    headers: { ...(type && { 'content-type': type }), ...headers },
  })
  if (Array.isArray(body)) {
    sending.setHeader('transfer-encoding', 'chunked')
    for (const chunk of body) sending.write(chunk)
  }
  sending.on('error', () => undefined).end(Array.isArray(body) ? undefined : body)
  const [response] = (await once(sending, 'response')) as [IncomingMessage]
  const replied = await text(response)
  const json = /json/.test(response.headers['content-type'] ?? '') ? JSON.parse(replied) : {}
  return {
    status: response.statusCode,
    headers: response.headers,
    text: replied,
    json,
    /** Pointer and code of each error: `#/qty min`. */
    faults: json.errors?.map(({ pointer, code }: any) => `${pointer} ${code}`) as string[],
  }
}

export type Part = [disposition: string, content: string | Buffer, ...headers: string[]]

export function partHead(disposition: string, ...headers: string[]): string {
  const lines = [`--${BOUNDARY}`, `Content-Disposition: form-data; ${disposition}`, ...headers]
  return `${lines.join('\r\n')}\r\n\r\n`
}

export function multipart(...parts: Part[]): Buffer {
  const pieces = parts.flatMap(([disposition, content, ...headers]) => [
    partHead(disposition, ...headers),
    content,
    '\r\n',
  ])
  return Buffer.concat([...pieces, `--${BOUNDARY}--\r\n`].map((piece) => Buffer.from(piece)))
}

/** Gives each test of a suite a temporary folder of its own. */
export function ownTemporaryFolder(): { path: string; files(): string[] } {
  const folder = {
    path: '',
    files: () => readdirSync(folder.path).filter((name) => name.startsWith('yupera-')),
  }
  const { TMPDIR } = process.env
  beforeEach(() => {
    process.env.TMPDIR = folder.path = mkdtempSync(join(tmpdir(), 'bodies-'))
  })
  afterEach(() => {
    if (TMPDIR === undefined) delete process.env.TMPDIR
    else process.env.TMPDIR = TMPDIR
    rmSync(folder.path, { recursive: true, force: true })
  })
  return folder
}
