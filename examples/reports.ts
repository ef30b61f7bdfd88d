import { array, number, string } from 'yup'
import { anyOf, Body, Headers, reply, route, router, step, Timeout } from 'yupera'
import { service } from './users.js'

const accounts = new Map([['demo-key', 'demo']])

const apiKey = step
  .use(Headers({ 'X-Api-Key': string().required() }))
  .security('apiKey', { type: 'apiKey', in: 'header', name: 'X-Api-Key' })
  .returns(401)
  .run(({ headers }) => {
    const account = accounts.get(headers['X-Api-Key'])
    return account ? { account } : reply.unauthorized('No account has this key.')
  })

const caller = anyOf(apiKey, service('user'))

const reports = route.prefix('/reports').doc({ tags: ['reports'] })

const listReports = reports
  .get('/')
  .doc({ summary: 'List the reports' })
  .returns(array(string().required()).required())
  .handler(() => ['mean'])

const reading = number()
  .required()
  .test('step', '${path} must be a multiple of 0.5', (value) => Number.isInteger(value * 2))

const mean = reports
  .post('/mean')
  .doc({ summary: 'The mean of some readings' })
  .use(caller) // The router has run it already. This gives the handler its fields.
  .use(Body({ readings: array(reading.min(-1e6).max(1e6)).min(1).required() }))
  .returns({ mean: number().required(), for: string().required() })
  .handler(({ body: { readings }, account, user }) => ({
    mean: readings.reduce((sum, value) => sum + value) / readings.length,
    for: account ?? user.name,
  }))

export const api = router(listReports, mean)
  .use(Timeout(5000))
  .use(caller)
  .limits({ values: 10_000 }) // Each reading costs a call of its test.
