// test/package/oldest.package.ts runs this file too, with the oldest version of each library.
import Module from 'node:module'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import { expect } from 'chai'
import Joi from 'joi'
import Type from 'typebox'
import * as v from 'valibot'
import { Body, Query } from 'yupera'
import { fromTypeBox } from 'yupera/typebox'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { standardIsCostly } from '../../../src/schema/standard/codec.js'
import { echoing, replyOf } from '../../support/libraries.js'

const LIBRARIES = {
  Zod: () => z.object({ name: z.string(), pad: z.array(z.number()).optional() }),
  'Zod Mini': () =>
    mini.object({ name: mini.string(), pad: mini.optional(mini.array(mini.number())) }),
  Valibot: () => v.object({ name: v.string(), pad: v.optional(v.array(v.number())) }),
  'wrapped Valibot': () => toStandardJsonSchema(LIBRARIES.Valibot()),
  ArkType: () => type({ name: 'string', 'pad?': 'number[]' }),
  Joi: () => Joi.object({ name: Joi.string(), pad: Joi.array().items(Joi.number()) }),
  TypeBox: () =>
    fromTypeBox(
      Type.Object({ name: Type.String(), pad: Type.Optional(Type.Array(Type.Number())) }),
    ),
}

const TAKEN = { issues: [{ message: 'Taken' }] }

const VALIDATES = {
  'before the library': (stock) => (value) => (value.name === 'root' ? TAKEN : stock(value)),
  'after the library': (stock) => (value) => {
    const result = stock(value)
    return value.name === 'root' ? TAKEN : result
  },
  asynchronously: (stock) => async (value) => (value.name === 'root' ? TAKEN : stock(value)),
}

const WRAPPERS = {
  'a copy': (schema, standard) => ({ ...schema, '~standard': standard }),
  'an heir': (schema, value) => Object.create(schema, { '~standard': { value } }),
  itself: (schema, value) => Object.defineProperty(schema, '~standard', { value }),
}

/** The value as a body, a large body, a query and a reply. */
async function answers(schema, value) {
  const pad = Array(11_000).fill(1)
  return [
    await echoing(Body(schema)).post('/').send(value),
    await echoing(Body(schema))
      .post('/')
      .send({ ...value, pad }),
    await echoing(Query(schema)).post('/').query(value),
    await replyOf(schema, value),
  ]
}

function replaced(schema, wrap, replace) {
  const standard = schema['~standard']
  return wrap(schema, { ...standard, validate: replace(standard.validate) })
}

const passing = (schema) =>
  replaced(schema, WRAPPERS['an heir'], (stock) => (value) => stock(value))

describe("a `~standard.validate` that replaces the library's", () => {
  for (const [library, make] of Object.entries(LIBRARIES)) {
    for (const [place, wrap] of Object.entries(WRAPPERS)) {
      // ArkType shares a schema with all that are like it, and `fromTypeBox` freezes its own.
      if (place === 'itself' && ['ArkType', 'TypeBox'].includes(library)) continue
      for (const [when, replace] of Object.entries(VALIDATES)) {
        it(`decides ${when}, on ${place}: ${library}`, async () => {
          const schema = replaced(make(), wrap, replace)
          const refused = await answers(schema, { name: 'root' })
          expect(refused.map(({ status }) => status)).to.deep.equal([400, 400, 400, 500])
          expect(refused[1].body.errors[0].detail).to.equal('Taken')
          for (const { status, body } of await answers(schema, { name: 'guest' })) {
            expect([status, body.name]).to.deep.equal([200, 'guest'])
          }
        })
      }
    }
  }

  for (const library of ['Zod', 'Zod Mini', 'Valibot', 'TypeBox']) {
    const heir = () =>
      replaced(LIBRARIES[library](), WRAPPERS['an heir'], () => (value) => ({ value }))

    it(`is given only declared fields: ${library}`, async () => {
      const { body } = await replyOf(heir(), { name: 'guest', secret: 'hunter2' })
      expect(body).to.deep.equal({ name: 'guest' })
    })

    it(`is costly, as the library's is not: ${library}`, () => {
      expect([heir(), LIBRARIES[library]()].map(standardIsCostly)).to.deep.equal([true, false])
    })
  }

  it('is a 500, and no unhandled rejection, when a Zod refinement or transform rejects', async () => {
    const fail = () => Promise.reject(new Error('Down'))
    const unhandled = []
    const note = (error) => unhandled.push(error)
    process.on('unhandledRejection', note)
    try {
      for (const name of [z.string().refine(fail), z.string().transform(fail)]) {
        const schema = passing(z.object({ name }))
        const all = await answers(schema, { name: 'guest' })
        expect(all.map(({ status }) => status)).to.deep.equal([500, 500, 500, 500])
      }
    } finally {
      process.off('unhandledRejection', note)
    }
    expect(unhandled).to.deep.equal([])
  })

  describe('around a Joi schema', () => {
    const post = (name) => echoing(Body(passing(Joi.object({ name })))).post('/')

    it('leaves the body required', async () => {
      const { status, body } = await post(Joi.string())
      expect([status, body.errors?.[0].code]).to.deep.equal([400, 'required'])
    })

    it("keeps Joi's codes, and quotes no value", async () => {
      const { body } = await post(Joi.string().pattern(/^\d$/)).send({ name: 'hunter2' })
      expect(body.errors[0].code).to.equal('string.pattern.base')
      expect(JSON.stringify(body)).not.to.include('hunter2')
    })

    it('keeps what an external rule throws from the client', async () => {
      const failing = Joi.string().external(() => Promise.reject(new Error('hunter2')))
      const { status, text } = await post(failing).send({ name: 'guest' })
      expect([status, text.includes('hunter2')]).to.deep.equal([500, false])
    })

    it('runs an external rule once for a valid value', async () => {
      let calls = 0
      const counting = Joi.string().external(() => void calls++)
      await post(counting).send({ name: 'guest' }).expect(200)
      expect(calls).to.equal(1)
    })
  })

  it("is told from Valibot's own in minified code", () => {
    const load = Module.createRequire(import.meta.url)
    const minified = load(load.resolve('valibot').replace(/cjs$/, 'min.cjs'))
    expect(standardIsCostly(minified.object({ name: minified.string() }))).to.equal(false)
  })
})
