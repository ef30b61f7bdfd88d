// The process of one server. It tells its parent its port, and then answers its questions.
import { pool } from './data.mjs'

const [file, options] = process.argv.slice(2)
const { listen } = await import(`./servers/${file}.mjs`)
const server = await listen(JSON.parse(options))
if (!server.listening) await new Promise((resolve) => server.once('listening', resolve))

const answers = {
  cpu() {
    const { user, system } = process.cpuUsage()
    return (user + system) / 1e6
  },
  heap() {
    globalThis.gc()
    return process.memoryUsage().heapUsed
  },
  pool: () => pool,
}

process.on('disconnect', () => process.exit())
process.on('message', (question) => process.send(answers[question]()))
process.send(server.address().port)
