import { expect } from 'chai'
import { lazy, number, object, ref, string } from 'yup'
import { z } from 'zod'
import { fieldNamesOf, readerOf, toSchema, writerOf } from '../../src/schema/codec.js'

describe('toSchema', () => {
  it('turns plain fields into the same object schema each time', () => {
    const fields = { a: number(), b: ref('a'), c: lazy(() => string()) }
    expect(toSchema(fields)).to.equal(toSchema(fields)).and.to.have.property('type', 'object')
    expect(readerOf(fields, 'json')).to.equal(readerOf(toSchema(fields), 'json'))
    expect(writerOf(fields)).to.equal(writerOf(fields))
  })

  it('lets schemas through', () => {
    for (const schema of [string(), lazy(() => string()), z.string()]) {
      expect(toSchema(schema)).to.equal(schema)
    }
  })

  for (const [given, message] of [
    [undefined, /got undefined/],
    ['id', /got a string/],
    [string, /Call it/],
    [[string()], /got an array/],
    [ref('a'), /got a reference/],
    [new Map(), /instance of Map/],
    [{ id: number }, /field "id" is a function/],
    [{ user: { id: number() } }, /field "user" is an object: wrap it/],
    [{ id: z.number() }, /field "id" is another library's schema/],
  ]) {
    it(`says that it ${message}`, () => {
      expect(() => toSchema(given)).to.throw(TypeError, message)
    })
  }
})

describe('fieldNamesOf', () => {
  for (const [name, schema, names, open] of [
    ['plain fields', { a: string(), b: string() }, ['a', 'b'], false],
    ['an object with a transform', object({ a: string() }).camelCase(), ['a'], true],
    ['an object with a condition', object({ a: string() }).when('$x', () => object()), ['a'], true],
    ['an object with no fields', object(), [], true],
    ['lazy', lazy(() => object({ a: string() })), [], true],
  ]) {
    it(`knows ${name}`, () => {
      expect(fieldNamesOf(schema)).to.deep.equal({ names, open })
    })
  }
})
