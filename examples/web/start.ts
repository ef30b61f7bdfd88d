// Starts the API, and Vite in front of it.
import { fileURLToPath } from 'node:url'
import { createServer } from 'vite'
import { serve } from 'yupera/server'
import { api } from './server/api.js'

// Only Vite's address is printed. The routes still log.
const { url } = await serve(api.logger(console), { port: 0, logger: false })

const vite = await createServer({
  root: fileURLToPath(new URL('page', import.meta.url)),
  server: { host: '127.0.0.1', port: Number(process.env.PORT ?? 5173), proxy: { '/api': url } },
})
await vite.listen()
console.log(`Open ${vite.resolvedUrls?.local[0]}`)
