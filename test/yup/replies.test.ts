// Replies made of what real libraries and databases give.
import { PGlite } from '@electric-sql/pglite'
import { expect } from 'chai'
import dayjs from 'dayjs'
import { Decimal } from 'decimal.js'
import mongoose from 'mongoose'
import pg from 'pg'
import { array, date, number, object, string } from 'yup'
import { day, decimal, literal, record, union, variant } from 'yupera/yup'
import { returning } from '../schema/app.js'

const sent = async (schema, value) => {
  const { status, text, log } = await returning(schema, value)
  return status === 200 ? JSON.parse(text) : log
}

// On the first of these days, Sao Paulo had no midnight.
const DAYS = ['2018-11-04', '2024-02-29', '2024-12-31', '1900-01-01']
const ZONES = [
  'Pacific/Kiritimati',
  'Asia/Kolkata',
  'UTC',
  'America/Sao_Paulo',
  'Pacific/Pago_Pago',
]

function inEachZone(name: string, test: () => Promise<void>) {
  for (const zone of ZONES) {
    it(`${name}, with the server in ${zone}`, async () => {
      const { TZ } = process.env
      process.env.TZ = zone
      try {
        await test()
      } finally {
        if (TZ === undefined) delete process.env.TZ
        else process.env.TZ = TZ
      }
    })
  }
}

const DATABASES = {
  PGlite: () => PGlite.create().then((db) => ({ db, close: () => db.close() })),
  // .ci/postgres sets the variable.
  pg:
    process.env.DATABASE_URL &&
    (async () => {
      const db = new pg.Client(process.env.DATABASE_URL)
      await db.connect()
      return { db, close: () => db.end() }
    }),
}

for (const [name, connect] of Object.entries(DATABASES)) {
  ;(connect ? describe : describe.skip)(`date and numeric columns through ${name}`, () => {
    let connection
    before(async function () {
      this.timeout(120_000)
      connection = await connect()
      await connection.db.query(
        'create temporary table bills (id serial, due date, total numeric(30, 2))',
      )
      for (const due of DAYS) {
        await connection.db.query('insert into bills (due, total) values ($1, $2)', [
          due,
          '12345678901234567890.10',
        ])
      }
    })
    after(() => connection?.close())

    inEachZone('come back as they went in', async () => {
      const { rows } = await connection.db.query('select * from bills order by id')
      expect(rows[0].due).to.be.instanceOf(Date)
      const Bills = array(object({ due: day(), total: decimal({ scale: 2 }) }))
      expect(await sent(Bills, rows)).to.deep.equal(
        DAYS.map((due) => ({ due, total: '12345678901234567890.10' })),
      )
    })
  })
}

describe('a day in a reply', () => {
  inEachZone('may be a Day.js value or a Date at either midnight', async () => {
    // Day.js keeps to whole minutes of offset, which zones did not in 1900.
    for (const text of DAYS.slice(0, -1)) {
      const given = [
        dayjs(text),
        dayjs(text).toDate(),
        new Date(text),
        { toJSON: () => `${text}T00:00:00.000+09:00` },
      ]
      expect(await sent(array(day()), given)).to.deep.equal(given.map(() => text))
    }
  })

  it('may not be a moment, which is on two days', async () => {
    for (const due of [
      new Date('2024-01-01T12:34:56Z'),
      dayjs('2024-01-01T12:34:56Z'),
      new Date(NaN),
    ]) {
      expect(await sent({ due: day() }, { due })).to.match(/due must be a day/)
    }
  })
})

describe('a decimal in a reply', () => {
  const { Decimal128 } = mongoose.Types
  // prettier-ignore
  for (const [value, scale, text] of [
    [new Decimal('19.90'), 2, '19.90'],
    [new Decimal('1.5e30'), undefined, '1500000000000000000000000000000'],
    [new Decimal('-1.25e-9'), undefined, '-0.00000000125'],
    [Decimal128.fromString('1.5000'), 2, '1.50'],
    [Decimal128.fromString('1.5E+3'), 0, '1500'],
    [2n ** 64n, undefined, '18446744073709551616'],
    [1e-7, undefined, '0.0000001'],
    [100, 2, '100.00'],
    ['1.5', 2, '1.5'],
  ]) {
    it(`is ${text} for the ${value.constructor.name} ${value}`, async () => {
      expect(await sent(decimal({ scale }), value)).to.equal(text)
    })
  }

  it('is never rounded', async () => {
    for (const total of [
      0.1 + 0.2,
      new Decimal('1.005'),
      2 ** 53,
      NaN,
      new Decimal(Infinity),
      [1],
    ]) {
      expect(await sent({ total: decimal({ scale: 2 }) }, { total })).to.match(/total must/)
    }
  })
})

describe('a Mongoose document in a reply', () => {
  const { Schema, Types } = mongoose
  const Owner = mongoose.model('Owner', new Schema({ name: String, hash: String }))
  const Animal = mongoose.model(
    'Animal',
    new Schema({
      kind: String,
      lives: Number,
      born: Date,
      price: Schema.Types.Decimal128,
      owner: { type: Schema.Types.ObjectId, ref: 'Owner' },
      names: { type: Map, of: new Schema({ text: String, note: String }) },
      sizes: { height: Number, weight: Number },
      tags: [String],
    }),
  )
  const _id = new Types.ObjectId()
  const owner = new Owner({ name: 'Ada', hash: 'hunter2' })
  const names = { en: { text: 'Rex', note: 'hunter2' } }
  const dog = new Animal({
    _id,
    kind: 'dog',
    lives: 1,
    born: '2020-02-29',
    price: '9.5',
    owner,
    names,
    sizes: { height: 1 },
    tags: ['a'],
  })

  it('gives the fields of its member, and no others', async () => {
    const Pet = variant('kind', [
      object({ kind: literal('cat'), lives: number() }),
      object({
        kind: literal('dog'),
        _id: string(),
        born: day(),
        price: decimal({ scale: 2 }),
        owner: union([object({ name: string().required() }), string()]),
        names: record(object({ text: string() })),
        sizes: record(number()),
        tags: array(string()),
      }),
    ])
    const common = { kind: 'dog', _id: String(_id), born: '2020-02-29', price: '9.50' }
    expect(await sent(Pet, dog)).to.deep.equal({
      ...common,
      owner: { name: 'Ada' },
      names: { en: { text: 'Rex' } },
      sizes: { height: 1 },
      tags: ['a'],
    })
    const unpopulated = new Animal({ kind: 'dog', owner: _id })
    expect((await sent(Pet, unpopulated)).owner).to.equal(String(_id))
  })

  it('is not printed into a string field', async () => {
    expect(await sent({ owner: string() }, dog)).to.match(/owner must be a string/)
  })
})

describe('a value that is not plain JSON', () => {
  const at = '2024-01-01T10:00:00.000Z'
  // prettier-ignore
  for (const [name, schema, value, expected] of [
    ['a scalar by its toJSON', string(), { toJSON: () => 'A-1' }, 'A-1'],
    ['a number by its toJSON', number(), { toJSON: () => 5 }, 5],
    ['Day.js as ISO 8601', object({ a: string(), b: date() }), { a: dayjs(at), b: dayjs(at) }, { a: at, b: at }],
    ['a Decimal as a number or string', object({ a: number(), b: string() }), { a: new Decimal(1.5), b: new Decimal(1.5) }, { a: 1.5, b: '1.5' }],
    ['a Buffer of text', string(), Buffer.from('é'), 'é'],
    ['a Map for a record', record(number()), new Map([['a', 1], [2, 2], ['__proto__', 3]]), { a: 1, 2: 2 }],
    ['a Map for object()', object(), new Map([['a', 1]]), { a: 1 }],
    ['the declared entries of a Map', object({ a: number() }), new Map([['a', 1], ['hash', 2]]), { a: 1 }],
  ]) {
    it(`gives ${name}`, async () => {
      expect(await sent({ v: schema }, { v: value })).to.deep.equal({ v: expected })
    })
  }

  it('is refused by name where it would be garbled', async () => {
    for (const v of [Buffer.from([0xff, 0xfe]), new Uint8Array([1])]) {
      expect(await sent({ v: string() }, { v })).to.match(/v must be a string/)
    }
    expect(await sent({ v: record(number()) }, { v: new Map([[{}, 1]]) })).to.match(
      /v must be an object/,
    )
  })
})
