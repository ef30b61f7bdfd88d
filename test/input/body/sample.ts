// One form that every client sends, and what must arrive of it.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { array, string } from 'yup'
import { file, Form } from 'yupera'
import { digest, MiB, noise } from './app.js'

export const TITLE = 'Zoë & 山田 = 100%'

export const FILES = [
  { name: 'photo.png', type: 'image/png', bytes: noise(3 * MiB) },
  { name: 'résumé 履歴書 😀.pdf', type: 'application/pdf', bytes: noise(1000) },
  { name: 'a "quoted"; name=100%.txt', type: 'text/plain', bytes: Buffer.from('\r\n--\r\n\n') },
  { name: 'data.json', type: 'application/json', bytes: Buffer.from('{') },
  { name: 'empty.txt', type: 'text/plain', bytes: Buffer.alloc(0) },
]

export const Sample = Form({ title: string().required(), docs: array(file()), cover: file() })

export const ARRIVED = {
  title: TITLE,
  docs: FILES.map(({ name, type, bytes }) => ({ name, type, content: digest(bytes) })),
}

/** Writes the files into a folder, and gives their paths. */
export function saveFiles(folder: string): string[] {
  return FILES.map(({ name, bytes }) => {
    writeFileSync(join(folder, name), bytes)
    return join(folder, name)
  })
}
