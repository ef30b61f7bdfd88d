import { expect } from 'chai'
import express from 'express'
import request from 'supertest'
import { api } from '../../examples/upload.js'

describe('the upload example', () => {
  const app = express().use(api)
  const upload = (bytes: Buffer, filename = 'sunset.png') =>
    request(app).post('/photos').field('title', ' Sunset ').attach('image', bytes, filename)

  it('serves a photo after the request that brought it is over', async () => {
    const bytes = Buffer.alloc(2_000_000, 'photo')
    const { body, headers } = await upload(bytes).expect(201)
    expect(body).to.include({ title: 'Sunset', name: 'sunset.png', size: bytes.length })
    const download = await request(app).get(headers.location!).expect('content-type', 'image/png')
    expect(bytes.equals(download.body)).to.equal(true)
  })

  it('refuses a photo that is missing, too large or an SVG', async () => {
    await request(app).post('/photos').field('title', 'a').expect(400)
    await upload(Buffer.alloc(5_000_001)).expect(413)
    await upload(Buffer.from('<svg/>'), 'a.svg').expect(400)
  })

  it('keeps only the last 20 photos', async () => {
    const paths: string[] = []
    while (paths.length < 21) paths.push((await upload(Buffer.from('a'))).headers.location!)
    await request(app).get(paths[0]!).expect(404)
    await request(app).get(paths[1]!).expect(200)
  })
})
