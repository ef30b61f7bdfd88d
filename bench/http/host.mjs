// The process of one server. It tells its parent its port, and its use of CPU and heap when asked.
const [file, options] = process.argv.slice(2)
const { listen } = await import(`./servers/${file}.mjs`)
const server = await listen(JSON.parse(options))
if (!server.listening) await new Promise((resolve) => server.once('listening', resolve))

process.on('disconnect', () => process.exit())
process.on('message', (question) => {
  if (question === 'heap') globalThis.gc()
  const { user, system } = process.cpuUsage()
  process.send(question === 'heap' ? process.memoryUsage().heapUsed : (user + system) / 1e6)
})
process.send(server.address().port)
