import { number } from 'yup'
import { media, Query, reply, route, router } from 'yupera'

const ITEMS = ['Bolt', 'Nut, brass', '3" nail', '=SUM(A1)']

/** Stands in for a database cursor: rows are made only as fast as the client takes them. */
async function* orders(limit: number): AsyncGenerator<{ id: number; item: string }> {
  for (let id = 1; id <= limit; id++) yield { id, item: ITEMS[(id - 1) % ITEMS.length]! }
}

function cell(text: string): string {
  // A spreadsheet would run a cell that begins like a formula.
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}

async function* csv(limit: number): AsyncGenerator<string> {
  yield 'id,item\r\n'
  for await (const { id, item } of orders(limit)) yield `${id},${cell(item)}\r\n`
}

const exportOrders = route
  .get('/orders.csv')
  .doc({ summary: 'Download orders as CSV', tags: ['streams'] })
  .use(Query({ limit: number().integer().min(0).max(1_000_000).default(100) }))
  .returns(media('text/csv'))
  .handler(({ query }) => reply.stream(csv(query.limit), { download: 'orders.csv' }))

export const api = router(exportOrders)
