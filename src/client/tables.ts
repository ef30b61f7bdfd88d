// A router's routes by method and path. These types test keys, and index with an intersection,
// since `extends` on a router or a table has the compiler walk through every route in it.
import type { Join } from '../route/path-types.js'
import type { WireRoute } from '../route/wire-types.js'

/** A router or a contract, as far as a client needs to know. */
export interface Routes {
  readonly '~items': unknown
  readonly '~prefix': string
  readonly '~errors': unknown
}

export type Method = 'get' | 'post' | 'put' | 'patch' | 'delete' | 'head' | 'options'

/** A route with what its routers give it. */
export interface Mounted {
  readonly route: WireRoute
  /** With their prefixes. */
  readonly path: string
  /** Their `invalidStatus`, the `body` of their problems, and their steps' `input` and `replies`. */
  readonly shared: unknown
}

// It gives an unnamed `Mounted`, which a user's emitted declarations can spell out.
type Flatten<Item, Name, Prefix extends string, Shared> = Item extends unknown
  ? 'methods' extends keyof Item
    ? Name extends (Item['methods'] & readonly unknown[])[number]
      ? Mount<Item, Item['path' & keyof Item] & string, Prefix, Shared>
      : never
    : '~items' extends keyof Item
      ? Flatten<
          Item['~items'],
          Name,
          Join<Prefix, Item['~prefix' & keyof Item] & string>,
          Inherit<Shared, Item['~errors' & keyof Item]>
        >
      : never
  : never

type Mount<Route, Path extends string, Prefix extends string, Shared> = string extends Path
  ? never
  : { route: Route; path: Join<Prefix, Path>; shared: Shared }

// The steps of every router run. Of any other setting, the innermost counts.
type Inherit<Outer, Own> = unknown extends Own
  ? Outer
  : unknown extends Outer
    ? Own
    : {
        [Key in keyof Outer | keyof Own]: Key extends keyof Own
          ? Key extends keyof Outer & 'input'
            ? Outer[Key] & Own[Key]
            : Own[Key] | Outer[Key & keyof Outer & 'replies']
          : Outer[Key & keyof Outer]
      }

/** The routes of `Api` that a client's method can call. GET serves HEAD. */
type RoutesFor<Api, Name> = Flatten<Api, Name extends 'head' ? 'head' | 'get' : Name, '', unknown>

type PathOf<Route> = Route['path' & keyof Route] & string

export type PathsFor<Api, Name> = PathOf<RoutesFor<Api, Name>>

type Table<Routes> = { [Route in Routes as PathOf<Route>]: Route }

export type Tables<Api> = { [Name in Method]: Table<RoutesFor<Api, Name>> }

export type At<Table, Key extends string> = (Table & { [key: string]: never })[Key]
