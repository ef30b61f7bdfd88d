import type { Caller } from './credentials.js'
import type { Thing } from './fill-blanks.js'
import { draftOf, type Style } from './generate/drafts.js'
import { edgesOf } from './generate/schema-boundaries.js'
import { fault, succeeded } from './judge.js'
import type { KnownValues, Preference } from './known-values.js'
import type { Call, Session } from './session.js'
import { isParameter, sharedSegments, type Input, type Target } from './targets.js'

/** A way to make requests that a route accepts. */
interface Recipe {
  readonly draft: () => unknown
  readonly everything?: boolean
}

/** The statuses that another id or a fresh value may get past. */
const MISSES: readonly unknown[] = [403, 404, 409, 410]

const MOST = { examples: 10, guesses: 20, edges: 1000, readers: 4 }

/** Makes the requests of one target, and follows each write with reads of what it wrote. */
export class Explorer {
  /** The first recipe that was accepted. */
  #recipe: Recipe | undefined
  /** The GETs above and below its path, the nearest first. */
  #readers: Explorer[] = []
  /** Whether it has answered 404 or 410. */
  #sawAbsent = false

  constructor(
    readonly target: Target,
    private readonly session: Session,
    private readonly known: KnownValues,
  ) {}

  get reached(): boolean {
    return this.#recipe !== undefined
  }

  /** Finds the routes that read what this one writes. */
  meet(all: readonly Explorer[]): void {
    const { target } = this
    if (['GET', 'HEAD', 'OPTIONS'].includes(target.method)) return
    const distance = ({ target: other }: Explorer): number => {
      const lengths = [target.segments.length, other.segments.length]
      const isOnPath = sharedSegments(target, other) === Math.min(...lengths)
      return other.method === 'GET' && isOnPath ? Math.abs(lengths[0]! - lengths[1]!) : Infinity
    }
    this.#readers = all
      .filter((other) => distance(other) <= 2)
      .sort((one, other) => distance(one) - distance(other))
      .slice(0, MOST.readers)
  }

  /** Sends one request: its first example, if it has any. */
  async first(): Promise<void> {
    await this.#attempt(this.#styled(exampleCount(this.target) > 0 ? 0 : 'least'), ['newest'])
  }

  /** Sends the examples, and then ordinary requests until one is accepted. */
  async open(): Promise<void> {
    const examples: Recipe[] = []
    for (let index = 0; index < Math.min(exampleCount(this.target), MOST.examples); index++) {
      const recipe = this.#styled(index)
      if (isAccepted(await this.#attempt(recipe, ['newest'], true))) examples.push(recipe)
    }
    for (const recipe of this.#recipes(examples)) {
      const call = await this.#attempt(recipe, ['newest', 'unused', 'any'], true)
      if (!isAccepted(call)) continue
      this.#recipe = recipe
      // The same again finds a unique column, or a second delete, that nothing handles.
      await this.#call(call.input)
      break
    }
    this.#recipe ??= examples[0]
    await this.#probe(this.#input('newest'), 'impostor')
  }

  *#recipes(examples: readonly Recipe[]): Generator<Recipe> {
    yield* [this.#styled('least'), this.#styled('full')]
    if (examples.length > 0) return
    yield* [this.#styled('least', true), this.#styled('full', true)]
    for (let guess = 0; guess < MOST.guesses; guess++) {
      const draft = this.#styled(guess % 4 > 1 ? 'random' : guess % 4 ? 'full' : 'least').draft()
      yield { draft: () => draft, everything: guess % 3 === 2 }
    }
  }

  /** Sends each boundary, in a request that is otherwise ordinary. */
  async edges(): Promise<void> {
    const { target } = this
    const edges = edgesOf(target.schema, [], target)
    // A schema with very many gets an even sample, which starts elsewhere with each seed.
    const stride = Math.ceil(edges.length / MOST.edges)
    const start = target.dice.below(stride)
    const { draft, everything } = this.#usual
    for (const edge of edges.filter((_, index) => index % stride === start)) {
      await this.#attempt({ draft: () => edge(draft()), everything }, ['same', 'unused'], true)
    }
  }

  /** Sends a random request, to a thing that it has not tried or to any. */
  async random(run: number): Promise<void> {
    const { dice, schema } = this.target
    // A route that takes no input has little to vary.
    if (Object.keys(schema.properties!).length === 0 && run % 5 > 0) return
    const everything = this.#usual.everything ? !dice.oneIn(4) : dice.oneIn(6)
    const pick = dice.oneIn(3) ? 'any' : 'unused'
    // Many random values cannot be written in a query or a form.
    for (let tries = 0; tries < 5; tries++) {
      if (await this.#attempt(this.#styled('random', everything), [pick, 'newest'])) return
    }
  }

  /** Sends one ordinary request. */
  async usual(pick: Preference): Promise<void> {
    await this.#attempt(this.#usual, [pick])
  }

  get #usual(): Recipe {
    return this.#recipe ?? this.#styled('least')
  }

  #styled(style: Style, everything?: boolean): Recipe {
    return { draft: () => draftOf(this.target.schema, [], style, this.target), everything }
  }

  #input(pick: Preference, { draft, everything } = this.#usual): Input {
    return this.known.fill(this.target, draft(), pick, everything)
  }

  /** Tries a recipe with each pick of known values, until one is not a miss. */
  async #attempt(
    recipe: Recipe,
    picks: Preference[],
    anonymously = false,
  ): Promise<Call | undefined> {
    let call: Call | undefined
    for (const pick of picks) {
      const input = this.#input(pick, recipe)
      if (call && JSON.stringify(input) === JSON.stringify(call.input)) continue
      // First, as the same request could not succeed again after a create or a delete.
      if (anonymously) await this.#probe(input, 'anonymous')
      call = await this.#call(input)
      if (!MISSES.includes(call?.outcome.response?.status)) break
    }
    return call
  }

  async #probe(input: Input, caller: Caller): Promise<void> {
    if (this.target.security.length > 0) await this.session.call(this.target, input, caller)
  }

  async #call(input: Input, after?: Call): Promise<Call | undefined> {
    const { target, known } = this
    const call = await this.session.call(target, input, 'user', after)
    const status = call?.outcome.response?.status
    this.#sawAbsent ||= status === 404 || status === 410
    if (!call || !isAccepted(call)) return call

    const things = known.learn(target, input, call.json ?? located(call))
    if (target.method === 'DELETE') known.forget(target, input)
    for (const reader of this.#readers) await reader.#readBack(call, things)
    return call
  }

  async #readBack(write: Call, things: readonly Thing[]): Promise<void> {
    const input = this.#input(things)
    if (write.target.method !== 'DELETE') return void (await this.#call(input, write))

    // Where the two paths are alike, this one takes the other's values, whatever their names.
    const { target } = this
    const shared = sharedSegments(target, write.target)
    const values = namesIn(write.target, shared).map((name) => write.input.path?.[name])
    const same = Object.fromEntries(namesIn(target, shared).map((name, at) => [name, values[at]]))
    const read = await this.#call(
      input.path ? { ...input, path: { ...input.path, ...same } } : input,
      write,
    )
    if (!read || !succeeded(read.outcome) || !this.#mustMiss(write, shared)) return
    const message = `${target.route.name} still answered ${read.outcome.response!.status} after it.`
    const found = fault('deleted', message, '')
    this.session.record({ route: write.target.route, fault: found, call: read, after: write })
  }

  /** Whether this GET names the one thing that a DELETE has removed, and is able to say so. */
  #mustMiss({ target: other, outcome }: Call, shared: number): boolean {
    const { segments, operation } = this.target
    const isSame = shared === segments.length && shared === other.segments.length
    // A 202 has only promised to delete.
    const isDone = succeeded(outcome) && outcome.response!.status !== 202
    const canMiss = this.#sawAbsent || '404' in operation.responses || '410' in operation.responses
    return isSame && isParameter(segments.at(-1)) && isDone && canMiss
  }
}

function isAccepted(call: Call | undefined): call is Call {
  return call?.outcome.response !== undefined && call.outcome.response.status < 400
}

function namesIn({ segments }: Target, count: number): string[] {
  return [
    ...segments
      .slice(0, count)
      .join('/')
      .matchAll(/{(.*?)}/g),
  ].map(([, name]) => name!)
}

/** The id at the end of a `Location` header, for a reply that has no body to hold it. */
function located({ outcome }: Call): unknown {
  const id = outcome.response?.headers.get('location')?.match(/\/([\w.~-]+)\/?$/)?.[1]
  return id === undefined ? undefined : { id }
}

/** The most examples that any part of a request has. */
function exampleCount({ schema, validator }: Target): number {
  const seen = new Set<unknown>()
  const count = (part: unknown): number => {
    if (typeof part !== 'object' || part === null || seen.has(part)) return 0
    seen.add(part)
    const { examples, $ref } = part as Record<string, unknown>
    const inner = [validator.resolve($ref), ...Object.values(part)].map(count)
    return Math.max(Array.isArray(examples) ? examples.length : 0, ...inner)
  }
  return count(schema)
}
