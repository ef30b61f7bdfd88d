// Each way of nesting a schema, with how to nest a value for it and how to find that again.
import { array, boolean, lazy, mixed, number, object, tuple } from 'yup'

const inField = {
  json: (text: string) => `{"v":${text}}`,
  value: (v: unknown) => ({ v }),
  pointer: '#/v',
  pick: (clean) => clean.v,
}

export const DEPTHS = [
  { ...inField, depth: 'a field', nest: (v) => object({ v }) },
  { ...inField, depth: 'lazy', nest: (v) => object({ v: lazy(() => v) }) },
  {
    ...inField,
    depth: 'when',
    nest: (v) => object({ v: mixed().when('on', () => v), on: boolean() }),
  },
  {
    depth: 'an array',
    nest: (v) => array(v),
    json: (text: string) => `[${text}]`,
    value: (v: unknown) => [v],
    pointer: '#/0',
    pick: (clean) => clean[0],
  },
  {
    depth: 'a tuple',
    nest: (v) => tuple([v, number()]),
    json: (text: string) => `[${text},1]`,
    value: (v: unknown) => [v, 1],
    pointer: '#/0',
    pick: (clean) => clean[0],
  },
]
