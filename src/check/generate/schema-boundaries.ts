import type { JsonSchema } from '../../schema/json-schema/types.js'
import { choicesOf, type Choice } from './choice.js'
import {
  arrayOf,
  Blank,
  draftFor,
  draftOf,
  isContainer,
  isFields,
  isMap,
  keyOf,
  type Tools,
} from './drafts.js'
import { ordinaryScalar, scalarEdges } from './scalars.js'
import type { Path } from './types.js'

/** Changes one thing in a draft that is known to be accepted, to put it at a boundary. */
type Edge = (draft: unknown) => unknown

interface Walk extends Tools {
  /** The components that the walk is inside, so that it enters a recursive one only once. */
  readonly around?: readonly string[]
}

/** The items of a long array, if its schema allows as many. */
const MANY = 101

const AWKWARD_KEYS = ['', 'constructor', 'a.b $c', `'"`, 'a\0b', '世界']

/** Every boundary of a schema and of all that it holds. `undefined` from an edge means absent. */
export function edgesOf(schema: JsonSchema, path: Path, tools: Walk): Edge[] {
  const choices = choicesOf(schema, tools.validator)
  const isAnything = new Set(choices.map(({ type }) => type)).size >= 6
  return choices.flatMap((choice): Edge[] => {
    if (!isContainer(choice)) return scalars(choice, schema, path, tools)
    const whole = (['least', 'full'] as const).map(
      (style) => () => draftFor(choice, path, style, tools),
    )
    const { around = [] } = tools
    const refs = choice.all<string>('$ref')
    if (isAnything || refs.some((ref) => around.includes(ref))) return whole
    const inside = { ...tools, around: [...around, ...refs] }
    if (choice.type === 'array') return [...whole, ...arrays(choice, path, inside)]
    return [...whole, ...objects(choice, choices.length > 1, path, inside)]
  })
}

function scalars(choice: Choice, schema: JsonSchema, path: Path, tools: Tools): Edge[] {
  const edges = scalarEdges(choice, tools.dice).map((value) => () => value)
  if (choice.type !== 'string') return edges
  // What another record has finds a match in a search, and a conflict in a unique column.
  const known = () => new Blank(path, schema, ordinaryScalar(choice, tools.dice, ''), true)
  return [known, ...edges]
}

function arrays(choice: Choice, path: Path, tools: Walk): Edge[] {
  const sized = (count: number): unknown[] => arrayOf(choice, count, path, 'least', tools)
  const fixed = choice.all('prefixItems').length
  const [, most] = choice.range('Items')
  const twice: Edge = () => sized(2).map((item, index, all) => (index > fixed ? all[fixed] : item))
  const items = Array.from({ length: fixed || 1 }, (_, index) =>
    edgesOf(choice.at(index), [...path, index], tools).map((edge): Edge => (draft) => {
      const list =
        Array.isArray(draft) && draft.length > index && choice.fits(draft) ? draft : sized(1)
      return list.map((item, at) => (at === index ? edge(item) : item))
    }),
  )
  const counts = [0, 2, most <= 1000 ? most : MANY]
  return [...counts.map((count) => () => sized(count)), twice, ...items.flat()]
}

function objects(choice: Choice, inUnion: boolean, path: Path, tools: Walk): Edge[] {
  const at =
    (key: string, edge: Edge): Edge =>
    (draft) => {
      // A draft of another member of a union is of no use here.
      const isOwn = isFields(draft) && (!inUnion || choice.fits(draft))
      const object = (isOwn ? draft : draftFor(choice, path, 'least', tools)) as JsonSchema
      return { ...object, [key]: edge(Object.hasOwn(object, key) ? object[key] : undefined) }
    }
  const required = choice.all('required')
  const free = isMap(choice) ? keyOf(choice, 'least', tools) : undefined
  const fields = [...choice.keys, ...(free === undefined ? [] : [free])].flatMap((key) => {
    const edges = edgesOf(choice.at(key), [...path, key], tools)
    return [...(required.includes(key) ? [] : [() => undefined]), ...edges].map((edge) =>
      at(key, edge),
    )
  })
  if (free === undefined) return fields
  const value =
    (key: string): Edge =>
    () =>
      draftOf(choice.at(key), [...path, key], 'least', tools)
  return [...fields, ...AWKWARD_KEYS.map((key) => at(key, value(key)))]
}
