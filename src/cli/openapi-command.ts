import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, extname, join, resolve } from 'node:path'
import YAML from 'yaml'
import { printable } from '../check/printable.js'
import { openapi as documentOf } from '../openapi/document.js'
import type { OpenApiInfo } from '../openapi/types.js'
import { isRecord } from '../schema/json-schema/types.js'
import { changesBetween } from './changes.js'
import { UsageError, type Command, type Loaded, type Result } from './command.js'

interface Format {
  write(document: object): string
  read(text: string): unknown
}

const json: Format = {
  write: (document) => `${JSON.stringify(document, null, 2)}\n`,
  read: JSON.parse,
}

const yaml: Format = {
  // Many tools still read YAML 1.1, in which a bare `no` or `2024-01-31` is not a string.
  write: (document) => YAML.stringify(document, { compat: 'yaml-1.1', lineWidth: 0 }),
  read: (text) => YAML.parse(text),
}

const FORMATS: Record<string, Format> = { '.json': json, '.yaml': yaml, '.yml': yaml }

const MOST_CHANGES = 50

export const openapi: Command = {
  summary: 'Print or write the OpenAPI document',
  help: `  --out F            Write it to F, as JSON or YAML by the extension
  --check            Write nothing, and fail if F is out of date

The module's export "info" is the second argument of openapi(). The title and
version default to the name and version in the nearest package.json.`,
  flags: { out: { type: 'string' }, check: { type: 'boolean' } },

  async run(flags, load) {
    const out = flags.out as string | undefined
    if (flags.check && out === undefined)
      throw new UsageError('--check needs the file to compare: --out openapi.json')
    const format = out === undefined ? json : FORMATS[extname(out).toLowerCase()]
    if (!format) throw new UsageError('--out ends in .json, .yaml or .yml.')

    const loaded = await load()
    const document = plainly(() => documentOf(loaded.api, infoOf(loaded)))
    if (out === undefined) return { output: format.write(document) }
    if (flags.check) return compare(JSON.parse(JSON.stringify(document)), out, format)
    plainly(() => {
      mkdirSync(dirname(out), { recursive: true })
      writeFileSync(out, format.write(document))
    })
    return { output: `Wrote ${out}.\n` }
  },
}

/** Compares values and not text, so that a formatter may rewrite the file. */
function compare(document: object, out: string, format: Format): Result {
  const failure = (why: string): Result => ({
    output: `${out} ${why}\nRun the same command without --check to write it.\n`,
    failed: true,
  })
  if (!existsSync(out)) return failure('does not exist.')
  const text = plainly(() => readFileSync(out, 'utf8'))
  let committed: unknown
  try {
    committed = format.read(text)
  } catch (error) {
    return failure(`cannot be parsed: ${printable((error as Error).message)}`)
  }
  const changes = changesBetween(committed, document)
  if (changes.length === 0) return { output: `${out} is up to date.\n` }
  const more = changes.length > MOST_CHANGES ? [`and ${changes.length - MOST_CHANGES} more`] : []
  return failure(`is out of date.\n\n${[...changes.slice(0, MOST_CHANGES), ...more].join('\n')}\n`)
}

function infoOf({ file, exports }: Loaded): OpenApiInfo {
  const { name = 'API', version = '0.0.0' } = manifestAbove(resolve(file))
  return { title: name, version, ...(isRecord(exports.info) && exports.info) }
}

function manifestAbove(path: string): { name?: string; version?: string } {
  const folder = dirname(path)
  const manifest = join(folder, 'package.json')
  if (existsSync(manifest)) return JSON.parse(readFileSync(manifest, 'utf8'))
  return folder === path ? {} : manifestAbove(folder)
}

/** Runs work whose errors name their cause, and need no stack. */
function plainly<Value>(work: () => Value): Value {
  try {
    return work()
  } catch (error) {
    throw new UsageError((error as Error).message)
  }
}
