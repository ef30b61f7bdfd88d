import type { ServerEvent } from '../reply/media/event.js'
import type { Problem } from '../reply/problem.js'
import type { IsError } from '../reply/statuses.js'
import type { Events, Media, Reply } from '../reply/types.js'
import type { Accepted, Parsed, Present, Writable, Written } from '../schema/types.js'

/** What the types of a builder read from one call of `.returns`. */
export interface Declaration {
  readonly status: number
  readonly body: unknown
  readonly options: unknown
}

/**
 * One of the further members of `Returns`. `Declaration` leaves them out, since the compiler would
 * work them all out whenever it checked a builder against it.
 */
export type Term<Declared, Name extends keyof Returns> = Declared[Name & keyof Declared]

// Members, not aliases: the compiler works each one out when it is first read, and only once.
/** In a builder's type, one call of `.returns`. */
export interface Returns<Status extends number = number, Body = unknown, Options = unknown> {
  readonly status: Status
  readonly body: Body
  readonly options: Options
  /** The reply that goes on the wire. */
  readonly sent: keyof Options extends never
    ? Sent<Status, Body, unknown>
    : Sent<Status, Body, 'headers' extends keyof Options ? Parsed<Options['headers']> : unknown> &
        ('type' extends keyof Options ? { readonly '~type': Options['type'] } : unknown)
  /** The reply that code may give for it. */
  readonly given: Reply<Status, Bodies<Status, Body>['given'], GivenHeaders<Options>>
  /** What a handler may return in place of that reply, if this is the first declared success. */
  readonly bare: {} extends GivenHeaders<Options> ? Bodies<Status, Body>['bare'] : never
  /** The bare body as the schema itself types it. Most handlers give this, and it is cheap to check. */
  readonly usual: Body extends Media | Events | undefined
    ? Bodies<Status, Body>['bare']
    : Present<'__outputType' extends keyof Body ? Body['__outputType'] : Accepted<Body>>
}

// In an alias, a type's arguments are worked out only when read: here, when a client calls the route.
type Sent<Status extends number, Body, Fields> = Body extends undefined
  ? Reply<Status, NoBody<Status>, Fields>
  : Reply<Status, SentBody<Body>, Fields>

type SentBody<Body> = Body extends Media
  ? Body
  : Body extends Events<infer Data>
    ? Events<Parsed<Data>>
    : Present<Parsed<Body>>

type NoBody<Status extends number> = IsError<Status> extends true ? Problem : undefined

type GivenHeaders<Options> = 'headers' extends keyof Options
  ? Accepted<Options['headers']>
  : unknown

/**
 * What code may give as the body of a reply, and with no reply around it. These are members so that
 * in a generic function the compiler checks them against the constraint of the schema's type.
 */
type Bodies<Status extends number, Body> = Body extends undefined
  ? { given: NoBody<Status>; bare: void }
  : Body extends Media<infer Type>
    ? {
        given: Media<Within<Type> | Unstated>
        bare: string | Uint8Array | Blob | AsyncIterable<string | Uint8Array>
      }
    : Body extends Events<infer Data>
      ? {
          given: Events<Writable<Accepted<Data>>>
          bare: AsyncIterable<Writable<Accepted<Data>> | ServerEvent<Writable<Accepted<Data>>>>
        }
      : { given: Json<Written<Body>>; bare: Json<Written<Body>> }

// Where a schema holds a generic one, not even its own library can say which fields it has, so any
// object will do. The false branch counts only then, while `Value` is undecided.
type Json<Value> =
  Writable<Value> | ([Value] extends [unknown] ? { is: never } : { is: object })['is']

/** The media type of a reply that takes its type from its declaration or its file name. */
type Unstated = '*/*'

type Within<Type extends string> = Type extends '*/*'
  ? string
  : Type extends `${infer Group}/*`
    ? `${Group}/${string}`
    : Type | `${Type};${string}`
