import { exec, spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { expect } from 'chai'
import { until } from '../server/harness.js'

describe('examples/main.ts', () => {
  let child
  let output = ''
  before(async () => {
    const main = fileURLToPath(new URL('../../examples/main.ts', import.meta.url))
    child = spawn(process.execPath, [...process.execArgv, main], {
      env: { ...process.env, PORT: '0', HOST: '' },
      stdio: ['ignore', 'pipe', 'inherit'],
    })
    child.stdout.on('data', (text) => (output += text))
    await until(() => output.includes('/ticks'))
  })
  after(() => (child.kill(), once(child, 'exit')))

  it('prints curl commands that work', async () => {
    const answers = []
    for (const command of output.match(/curl .*/g)) {
      answers.push((await promisify(exec)(command, { env: { PATH: process.env.PATH } })).stdout)
    }
    const expected = [
      /^0\.75$/,
      /"status":400.*#\/divisor/,
      /^{"id":1,"name":"admin","role":"admin"}$/,
      /^{"id":1,"name":"admin","role":"admin"}$/,
      /^{"id":2,"name":"guest","role":"member"}$/,
      /^{"mean":1.5,"for":"demo"}$/,
      /"name":"test.png","size":6/,
      /^id,item\r\n1,Bolt/,
      /event: ?tick/,
    ]
    expect(answers).to.have.length(expected.length)
    answers.forEach((answer, index) => expect(answer).to.match(expected[index]))
  })

  it('serves the docs page that it names', async () => {
    const response = await fetch(/Open (\S+),/.exec(output)[1])
    expect(await response.text()).to.include('<title>yupera examples</title>')
  })
})
