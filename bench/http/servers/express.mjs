import express from 'express'
import { rowOf, rows, totalOf, visible } from '../data.mjs'

export function listen() {
  return express()
    .get('/users/:id', (req, res) => res.json(visible(rowOf(Number(req.params.id)))))
    .get('/users', (_req, res) => res.json(rows.map(visible)))
    .post('/orders', express.json(), (req, res) => res.json(totalOf(req.body)))
    .listen(0, '127.0.0.1')
}
