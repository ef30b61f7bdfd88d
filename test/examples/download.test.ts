import { expect } from 'chai'
import { api } from '../../examples/download.js'
import { closeAll, expressHost } from '../reply/media/media-app.js'

describe('the download example', () => {
  afterEach(closeAll)

  it('sends quoted CSV under a file name', async () => {
    const { headers, text } = await (await expressHost.start(api)).get('/orders.csv?limit=4')
    expect(text).to.equal(`id,item\r\n1,Bolt\r\n2,"Nut, brass"\r\n3,"3"" nail"\r\n4,'=SUM(A1)\r\n`)
    expect(headers).to.include({
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': 'attachment; filename="orders.csv"',
    })
  })

  it('refuses a bad limit before it sends a row', async () => {
    expect((await (await expressHost.start(api)).get('/orders.csv?limit=-1')).status).to.equal(400)
  })
})
