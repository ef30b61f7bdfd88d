import {
  OutputError,
  Refusal,
  type FieldNames,
  type Reader,
  type Source,
  type Writer,
} from '../contract.js'
import { pointerTo } from '../pointer.js'
import { standardJsonSchema } from './json-schema.js'

type Result = {
  value?: unknown
  issues?: { message: string; path?: (PropertyKey | { key: PropertyKey })[] }[]
}
type Standard = { '~standard': { validate(value: unknown): Result | Promise<Result> } }

export function standardReader(schema: object, _source: Source): Reader {
  const finish = ({ value, issues }: Result) =>
    issues
      ? new Refusal(
          issues.map(({ message, path = [] }) => ({
            pointer: pointerTo(
              Array.from(path, (one) => (typeof one === 'object' ? one.key : one)),
            ),
            code: 'invalid',
            detail: message,
          })),
        )
      : value
  return (value) => {
    const result = (schema as Standard)['~standard'].validate(value)
    return result instanceof Promise ? result.then(finish) : finish(result)
  }
}

export function standardWriter(schema: object): Writer {
  const read = standardReader(schema, 'json')
  const finish = (value: unknown) => {
    if (value instanceof Refusal) throw new OutputError(`${value.issues[0]?.pointer} is invalid`)
    return JSON.stringify(value)
  }
  return (value) => {
    const result = read(value)
    return result instanceof Promise ? result.then(finish) : finish(result)
  }
}

export function standardFieldNames(schema: object): FieldNames {
  const { properties } = (standardJsonSchema(schema, 'input') ?? {}) as { properties?: object }
  return { names: Object.keys(properties ?? {}), open: !properties }
}
