import express from 'express'
import { array } from 'yup'
import { rowOf, rows, totalOf } from '../data.mjs'
import { Order, Total, userSchemas } from '../schemas/yup.mjs'

const { params, query, User } = userSchemas()
const Users = array(User)
const check = (schema, value) => schema.validateSync(value, { stripUnknown: true })

export function listen() {
  return express()
    .get('/users/:id', (req, res) => {
      check(query, req.query)
      res.json(check(User, rowOf(check(params, req.params).id)))
    })
    .get('/users', (_req, res) => res.json(check(Users, rows)))
    .post('/orders', express.json(), (req, res) => {
      res.json(check(Total, totalOf(check(Order, req.body))))
    })
    .use((error, _req, res, _next) => res.status(400).json(error.errors))
    .listen(0, '127.0.0.1')
}
