import { router } from 'yupera'
import { docs } from 'yupera/openapi'
import { serve } from 'yupera/server'
import { api } from './app.js'

const info = { title: 'yupera examples', version: '1.0.0' }
const { url } = await serve(router(api, docs(api, info)), { health: true })

const token = "-H 'Authorization: Bearer ada-token'"
const json = "-H 'Content-Type: application/json'"

console.log(`
Open ${url}/docs, or try:

  curl '${url}/divide?dividend=3&divisor=4'
  curl '${url}/divide?dividend=3&divisor=four'
  curl ${url}/users/1
  curl ${url}/me ${token}
  curl ${url}/users ${token} ${json} -d '{"name":"guest"}'
  curl ${url}/reports/mean -H 'X-Api-Key: demo-key' ${json} -d '{"readings":[1,2]}'
  curl ${url}/photos -F title=Test -F 'image=pixels;filename=test.png;type=image/png'
  curl '${url}/orders.csv?limit=3'
  curl -sN '${url}/ticks?every=200' | head -n 12
`)
