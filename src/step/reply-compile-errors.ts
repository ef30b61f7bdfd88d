// The mistakes in what a handler, a step or a provider returns, given its calls of `.returns`.
import type { ServerResponse } from 'node:http'
import type { DataOf } from '../reply/media/event.js'
import type { IsError } from '../reply/statuses.js'
import type { Events, Media, Reply } from '../reply/types.js'
import type { ExtraField, WrongField } from './field-types.js'
import type { Accepted, Unnamed } from '../schema/types.js'
import type { FetchMistake, FetchResponse, Unthrown } from './step-result-types.js'
import type { Declaration, Term } from './returns-types.js'

/** The mistake in what a handler returns. `First` is its first declared success. */
export type HandlerMistake<
  Result,
  Declared extends Declaration,
  First extends Declaration,
> = Unnamed<
  unknown extends Result
    ? // `any` passes, and so does the whole constraint, which `Parameters<typeof builder.handler>` tries.
      [Extract<Result, PromiseLike<unknown>>] extends [never]
      ? BareMistake<Result, Declared, First>
      : never
    : Result extends NotBare
      ? Result extends Promise<infer Value>
        ? HandlerMistake<Value, Declared, First>
        : Result extends Thenable
          ? HandlerMistake<Awaited<Result>, Declared, First>
          : StepMistake<Result, Declared>
      : Result extends Term<First, 'usual'>
        ? keyof First['options'] extends never
          ? never
          : BareMistake<Unthrown<Result>, Declared, First>
        : BareMistake<Unthrown<Result>, Declared, First>
>

interface Thenable {
  then: CallableFunction
}

type NotBare = Pick<Reply, '~reply'> | Thenable | FetchResponse | ServerResponse

/** The mistake in what a step returns, once it is awaited. */
export type StepMistake<Result, Declared extends Declaration> = 0 extends 1 & Result
  ? never
  : Result extends FetchResponse
    ? FetchMistake
    : ReplyMistake<Result, Declared>

/** The mistake in those of the results that are replies. With none declared, any reply will do. */
export type ReplyMistake<Result, Declared extends Declaration> = [Declared] extends [never]
  ? never
  : 0 extends 1 & Result
    ? never
    : Result extends Reply
      ? Result extends Term<WithStatus<Declared, Result['status']>, 'given'>
        ? Inexact<Result['body'], WithStatus<Declared, Result['status']>>
        : Mismatch<Result['status'], Result['body'], Declared>
      : never

type WithStatus<Declared extends Declaration, Status> = Declared extends unknown
  ? Declared['status'] & Status extends never
    ? never
    : Declared
  : never

type BareMistake<Value, Declared extends Declaration, First extends Declaration> = [
  Declared,
] extends [never]
  ? never
  : Value extends Term<First, 'bare'>
    ? Inexact<Value, First>
    : [First] extends [never]
      ? 'No success is declared: return a reply, or declare the body with .returns(schema)'
      : [Term<First, 'bare'>] extends [never]
        ? HeadersMistake<First['status']>
        : Value extends void | null
          ? `The handler may return ${Value extends null ? null : undefined}: return the body, or add .returns(404) and return reply.notFound()`
          : BodyMistake<Value, Term<First, 'bare'>, First>

/** Why a reply matches no declaration. `Status` is that of the reply. */
type Mismatch<Status extends number, Body, Declared extends Declaration> = number extends Status
  ? "The reply's status may be any number: give it a status that a .returns() declares"
  : Status extends Declared['status']
    ? MismatchOf<Body, WithStatus<Declared, Status>>
    : `The ${Status} reply does not match any .returns(): ${IsError<Status> extends true
        ? `add .returns(${Status})`
        : `reply with a declared status, or add .returns(${Status}, schema)`}`

type MismatchOf<Body, Own extends Declaration> = [Body] extends [BodyOf<Term<Own, 'given'>>]
  ? HeadersMistake<Own['status']>
  : BodyMistake<Body, BodyOf<Term<Own, 'given'>>, Own>

type BodyOf<Given> = Given['body' & keyof Given]

type HeadersMistake<Status extends number> =
  `The ${Status} reply needs the headers that its .returns() declares: pass { headers } after the body`

type BodyMistake<Value, Shape, Own extends Declaration> = Own['body'] extends undefined
  ? `The ${Own['status']} reply is declared with no schema: leave out the body, or give its .returns() a schema`
  : FieldMistake<
      Own['body'] extends Media | Events ? 'whole' : WrongField<Value, Shape>,
      Own['status']
    >

type FieldMistake<Fault, Status extends number> = Fault extends {
  missing: infer Path extends string
}
  ? `The reply lacks the field '${Path}': add it, or make it optional in the schema`
  : Fault extends { wrong: infer Path extends string }
    ? `The reply's field '${Path}' has the wrong type: give the type that the schema declares`
    : `The ${Status} reply has the wrong kind of body: give what its .returns() declares`

type Inexact<Value, Own> = Own extends { body: infer Body; options: { exact: true } }
  ? `The reply has a field that its schema does not declare: ${Body extends Events<infer Data>
      ? Value extends Events<infer Item> | AsyncIterable<infer Item>
        ? ExtraField<DataOf<Item>, Accepted<Data>>
        : never
      : Body extends Media
        ? never
        : ExtraField<Value, Accepted<Body>>}. Leave it out, or declare it`
  : never
