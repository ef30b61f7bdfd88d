import { object, string, type InferType } from 'yup'

const variable = string().transform((value: string) => value || undefined)

// `serve` reads PORT and HOST by itself.
const Settings = object({
  DATABASE_URL: variable,
  DATA_DIR: variable.default('data'),
  JWT_SECRET: variable.min(32),
})

export type Settings = InferType<typeof Settings>

export function readSettings(): Promise<Settings> {
  return Settings.validate({ ...process.env }).catch(({ message }: Error) => {
    // Yup's own error holds the whole environment, which would end up in the log.
    throw new Error(message)
  })
}
