// A router's routes by method and path. These types test keys, and index with an intersection,
// since `extends` on a router or a table has the compiler walk through every route in it.
import type { Method } from '../route/declaration.js'
import type { Join } from '../route/path-types.js'
import type { WireRoute } from '../route/wire-types.js'
import type { Replace } from '../step/types.js'

/** A route under its routers: with their prefixes, and what they say of problems. */
export interface Placed {
  readonly route: WireRoute
  readonly path: string
  readonly errors: unknown
}

// It gives an unnamed `Placed`, which a user's emitted declarations can spell out.
type Flatten<Item, Prefix extends string, Errors> = Item extends unknown
  ? '~items' extends keyof Item
    ? Flatten<
        Item['~items'],
        Join<Prefix, Item['~prefix' & keyof Item] & string>,
        Inherit<Errors, Item['~errors' & keyof Item]>
      >
    : 'path' extends keyof Item
      ? string extends Item['path']
        ? never
        : {
            route: Item
            method: (Item['methods' & keyof Item] & readonly unknown[])[number]
            path: Join<Prefix, Item['path'] & string>
            errors: Errors
          }
      : never
  : never

type Inherit<Outer, Own> = unknown extends Own
  ? Outer
  : unknown extends Outer
    ? Own
    : Replace<Outer, Own>

type Serving<Route, Name> = Route extends unknown
  ? Name extends Route['method' & keyof Route]
    ? Route
    : never
  : never

/** The routes of `Api` that a client's method can call. GET serves HEAD. */
type RoutesFor<Api, Name> = Serving<
  Flatten<Api, '', unknown>,
  Name extends 'head' ? 'head' | 'get' : Name
>

type PathOf<Route> = Route['path' & keyof Route] & string

export type PathsFor<Api, Name> = PathOf<RoutesFor<Api, Name>>

type Table<Routes> = { [Route in Routes as PathOf<Route>]: Route }

export type Tables<Api> = { [Name in Method]: Table<RoutesFor<Api, Name>> }

export type At<Table, Path extends string> = (Table & { [path: string]: never })[Path]
