import type { InputProblem, Problem } from '../reply/problem.js'
import type { Events, Media } from '../reply/types.js'
import type { Json, Same, WireReply } from '../route/wire-types.js'
import type { Recursive, SpelledOut } from './standalone-types.js'
import type { Routes } from './tables.js'

/**
 * What a client needs of a router, in types that a declaration file spells out whole. It is
 * exported for those files.
 *
 * @example
 * import type { contract } from 'server/contract'
 * const client = createClient<typeof contract>()
 */
export interface Contract<Items, Prefix extends string = '', Shared = unknown> {
  readonly '~items': Restored<Items>
  readonly '~prefix': Prefix
  readonly '~errors': {
    [Key in keyof Shared]: Key extends 'replies'
      ? RestoredReply<Shared[Key]>
      : Recursive<Shared[Key]>
  }
}

/**
 * A value whose type a client takes in place of the router's. Its emitted declaration needs nothing
 * but `yupera/client`, so a front end loads none of the server's types. It is empty at run time.
 *
 * @example
 * export const contract = contractOf(api)
 */
export function contractOf<Api extends Routes>(api: Api): Written<Api>
export function contractOf(): unknown {
  return {}
}

// The contract has the router's own tree. Each route in it is a plain object with short names, as
// the compiler refuses to write a declaration of more than a million characters.
type Written<Item> = Item extends unknown
  ? '~items' extends keyof Item
    ? Contract<
        Written<Item['~items']>,
        Item['~prefix' & keyof Item] & string,
        WrittenShared<Item['~errors' & keyof Item]>
      >
    : 'methods' extends keyof Item
      ? {
          method: (Item['methods'] & readonly unknown[])[number]
          path: Item['path' & keyof Item]
          input: WrittenInput<Item['~input' & keyof Item]>
          replies: WrittenReply<Item['~replies' & keyof Item]>
        }
      : never
  : never

type WrittenShared<Shared> = unknown extends Shared
  ? unknown
  : {
      -readonly [
        Key in keyof Shared & ('invalidStatus' | 'body' | 'input' | 'replies')
      ]: Key extends 'replies'
        ? WrittenReply<Shared[Key]>
        : Key extends 'input'
          ? WrittenInput<Shared[Key]>
          : SpelledOut<Json<Shared[Key]>>
    }

type WrittenInput<Input> = Input extends unknown
  ? { -readonly [Part in keyof Input]: SpelledOut<Input[Part]> }
  : never

// `Problem` by its name might be imported from `yupera`, which exports it too.
type WrittenReply<Reply> = Reply extends WireReply
  ? Same<Reply['body'], Problem> extends true
    ? { problem: Reply['status'] }
    : Same<Reply['body'], InputProblem> extends true
      ? { invalid: Reply['status'] }
      : {
          -readonly [Key in keyof Reply & ('status' | 'body' | '~type')]: Key extends 'body'
            ? WrittenBody<Reply[Key]>
            : SpelledOut<Reply[Key]>
        }
  : never

type WrittenBody<Body> = 0 extends 1 & Body
  ? unknown
  : Body extends Media
    ? { '~media': Body['~media'] }
    : Body extends Events
      ? { '~events': SpelledOut<Json<Body['~events']>> }
      : SpelledOut<Json<Body>>

type Restored<Item> = Item extends unknown
  ? 'method' extends keyof Item
    ? {
        methods: Item['method'][]
        path: Item['path' & keyof Item]
        '~input': Recursive<Item['input' & keyof Item]>
        '~replies': RestoredReply<Item['replies' & keyof Item]>
      }
    : Item
  : never

type RestoredReply<Reply> = Reply extends { problem: infer Status }
  ? { status: Status; body: Problem }
  : Reply extends { invalid: infer Status }
    ? { status: Status; body: InputProblem }
    : Recursive<Reply>
