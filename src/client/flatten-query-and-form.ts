import { encode, isContainer, refuse, textOf } from './value-text.js'

type Field = [name: string, value: unknown]

/** Spreads an object into named fields, `tag`, `filter[age]`, `items[0][qty]`, down to its leaves. */
export function fieldsOf(root: object, isLeaf: (value: unknown) => boolean): Field[] {
  function spread([name, value]: Field): Field[] {
    if (value === undefined) return []
    if (isLeaf(value)) return [[name, value]]
    if (!Array.isArray(value)) {
      return Object.entries(value as object).flatMap(([key, field]) =>
        /^$|[[\]]/.test(key)
          ? refuse(`${name}[${key}]`, 'its name is not valid')
          : spread([`${name}[${key}]`, field]),
      )
    }
    // With no item to make a field of, it goes as JSON text.
    if (!value.length) return [[name, '[]']]
    // One `tag=a` is a list only to a schema that asks for a list.
    const suffix = value.length > 1 ? '' : '[]'
    const indexed = value.some((item) => item === null || isContainer(item))
    return [...value].flatMap((item, index) => {
      const fields = spread([name + (indexed ? `[${index}]` : suffix), item])
      return fields.length ? fields : refuse(`${name}[${index}]`, 'it is empty')
    })
  }
  return Object.entries(root).flatMap(spread)
}

/** A query string with its `?`, or nothing. `part` names it in errors. */
export function searchOf(query: object = {}, part = 'query'): string {
  const pairs = fieldsOf(query, (value) => !isContainer(value)).map((field) =>
    field.map((half) => encode(textOf(`${part}.${field[0]}`, half))).join('='),
  )
  return pairs.length ? `?${pairs.join('&')}` : ''
}
