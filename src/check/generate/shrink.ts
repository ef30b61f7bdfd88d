import { isFields } from './drafts.js'
import { Upload } from './uploads.js'

/** Whether the fault still shows with this value in place of the one that is being shrunk. */
type Fails<Value = unknown> = (value: Value) => Promise<boolean>

/**
 * The smallest value found that still fails. It works on the value and not on its generator, as
 * examples, boundaries and values from replies have none.
 */
export async function shrink(value: unknown, fails: Fails): Promise<unknown> {
  if (typeof value === 'string') return shrinkText(value, fails)
  if (typeof value === 'number') return shrinkNumber(value, fails)
  if (value instanceof Upload) return shrinkUpload(value, fails)
  if (Array.isArray(value)) {
    const items = await shorten<unknown>(value, fails)
    for (const [index, item] of items.entries()) {
      items[index] = await shrink(item, (other) => fails(items.with(index, other)))
    }
    return items
  }
  if (!isFields(value)) return value

  let object = value
  for (const key of Object.keys(value)) {
    const rest = Object.fromEntries(Object.entries(object).filter(([name]) => name !== key))
    if (await fails(rest)) object = rest
  }
  for (const [key, field] of Object.entries(object)) {
    object = {
      ...object,
      [key]: await shrink(field, (other) => fails({ ...object, [key]: other })),
    }
  }
  return object
}

async function shrinkText(text: string, fails: Fails<string>): Promise<string> {
  for (const plain of ['', 'a']) if (text === plain || (await fails(plain))) return plain
  const letters = await shorten([...text], (some) => fails(some.join('')))
  const plain = 'a'.repeat(letters.length)
  return (await fails(plain)) ? plain : letters.join('')
}

async function shrinkNumber(number: number, fails: Fails<number>): Promise<number> {
  for (const plain of [0, 1]) if (number === plain || (await fails(plain))) return plain
  const size = Math.min(Math.trunc(Math.abs(number)), Number.MAX_SAFE_INTEGER)
  const signed = (other: number): number => Math.sign(number) * other
  if (size !== Math.abs(number) && !(await fails(signed(size)))) return number
  return signed(await least(size, (other) => fails(signed(other))))
}

async function shrinkUpload({ name, type, content }: Upload, fails: Fails): Promise<Upload> {
  const less = await shrinkText(content, (other) => fails(new Upload(name, type, other)))
  const short = await shrinkText(name, (other) => fails(new Upload(other || name, type, less)))
  return new Upload(short || name, type, less)
}

/** Cuts a list from its end, then from its start, and then item by item if it is short. */
async function shorten<Item>(whole: readonly Item[], fails: Fails<Item[]>): Promise<Item[]> {
  const head = whole.slice(0, await least(whole.length, (count) => fails(whole.slice(0, count))))
  const last = (count: number): Item[] => head.slice(head.length - count)
  let items = last(await least(head.length, (count) => fails(last(count))))
  for (let index = items.length <= 12 ? items.length - 2 : 0; index > 0; index--) {
    if (await fails(items.toSpliced(index, 1))) items = items.toSpliced(index, 1)
  }
  return items
}

/** Bisects for the least whole number that fails, given that `most` does. */
async function least(most: number, fails: Fails<number>): Promise<number> {
  let passes = -1
  while (most - passes > 1) {
    const middle = passes + Math.floor((most - passes) / 2)
    if (await fails(middle)) most = middle
    else passes = middle
  }
  return most
}
