import { createServer } from 'node:http'
import { rowOf, rows, totalOf, visible } from '../data.mjs'

export function listen() {
  return createServer((req, res) => {
    const send = (value) => {
      const text = JSON.stringify(value)
      const length = Buffer.byteLength(text)
      res.writeHead(200, { 'content-type': 'application/json', 'content-length': length }).end(text)
    }
    if (req.url === '/users') return send(rows.map(visible))
    if (req.method === 'GET') return send(visible(rowOf(parseInt(req.url.slice(7)))))
    const chunks = []
    req.on('data', (chunk) => chunks.push(chunk))
    req.on('end', () => send(totalOf(JSON.parse(Buffer.concat(chunks)))))
  }).listen(0, '127.0.0.1')
}
