// What both SDKs send.
const category = { id: 2, name: 'Dogs' }
export const pet = { name: 'Rex', photoUrls: ['a'], category, status: 'sold' as const }
export const order = { petId: 1, quantity: 2, shipDate: '2024-02-29T00:00:00.000Z', complete: true }
export const user = { username: 'ada', password: 'secret' }
export const caption = { title: 'Rex', size: { width: 3 } }
export const signup = { name: 'Ada', tags: ['a', 'b'], caption, news: false }
export const marks = [{ x: 1 }, { x: 2 }]
export const photo = new File(['png'], 'a.png', { type: 'image/png' })
export const visitId = '8f14e45f-ceea-467f-a0e6-1b2c3d4e5f60'

export const visit = {
  animal: { kind: 'dog' as const, born: '2020-02-29' },
  payment: { by: 'cash' as const, sum: '12.50' },
  chip: 7,
  weights: { '2024-01-01': 9.5 },
  place: [1.5, 2] as [number, number],
  room: ['A', 4] as [string, number],
  family: { name: 'Rex', young: [{ name: 'Pup' }] },
  vet: null,
}

export const note = {
  at: ['a', 1] as [string, number],
  body: { type: 'text' as const, text: null },
}

export const search = {
  page: { size: 5 },
  'filter[tags]': ['a', 'b'],
  'filter[age]': { min: 2 },
  labels: { ward: 'A' },
  sort: JSON.stringify([{ by: 'name', down: true }]),
  ids: [1, 2],
  since: '2024-02-29',
  open: true,
}

/** Compiles only if the two types are the same. */
export function same<One, Other>(..._: [One, Other] extends [Other, One] ? [] : [never]): void {}
