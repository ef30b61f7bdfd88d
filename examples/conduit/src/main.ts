import { serve } from 'yupera/server'
import { app } from './app.js'
import { resources } from './resources.js'

const { db } = await resources()

await serve(app, { health: true, shutdown: { beforeExit: () => db.close() } }).catch(
  async (error: unknown) => {
    await db.close()
    throw error
  },
)
