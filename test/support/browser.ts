import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome']

/** Starts the headless Chromium that is on PATH. The caller closes it. */
export function launchBrowser() {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const executablePath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(
    existsSync,
  )
  if (!executablePath) throw new Error(`Browser tests need one of ${NAMES.join(', ')} on PATH.`)
  return chromium.launch({ executablePath })
}
