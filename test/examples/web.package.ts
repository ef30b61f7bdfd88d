import { cpSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect } from 'chai'
import type { Browser, Page } from 'playwright-core'
import { launchBrowser } from '../support/browser.js'
import { Project, ROOT, tarball } from '../support/packed.js'

const SOURCE = join(ROOT, 'examples/web')

/** A copy of the example, with the packed package in place of the checkout. */
async function install(): Promise<Project> {
  const manifest = JSON.parse(readFileSync(join(SOURCE, 'package.json'), 'utf8'))
  const wanted = { ...manifest.dependencies, ...manifest.devDependencies, yupera: await tarball() }
  const packages = Object.entries(wanted).map(([name, range]) => `${name}@${range}`)
  const project = await Project.install('web-example', packages)
  const filter = (path: string) => !['node_modules', 'out'].includes(basename(path))
  cpSync(SOURCE, project.folder, { recursive: true, filter })
  return project
}

describe('the web example', () => {
  let project: Project
  before(async () => void (project = await install()))

  it('type-checks, and builds a page with no server code', async () => {
    await project.shell('npm run build')
    const [script] = /assets\/.*?\.js/.exec(project.read('out/page/index.html'))!
    expect(project.read(`out/page/${script}`))
      .to.include('Enter a name')
      .and.not.include('Someone already has')
  })

  describe('in Chromium', () => {
    let browser: Browser, page: Page, serving: Promise<void>, stop: () => void
    const [posts, crashes]: string[][] = [[], []]

    before(async () => {
      const url = await new Promise<string>((started, failed) => {
        const visit = (origin: string) =>
          new Promise<void>((resolve) => {
            stop = resolve
            started(origin)
          })
        serving = project.serving(['npm', 'start'], visit).catch(failed)
      })
      browser = await launchBrowser()
      page = await browser.newPage({ viewport: { width: 1100, height: 640 } })
      page.on('request', (request) => request.method() === 'POST' && posts.push(request.url()))
      page.on('pageerror', ({ message }) => crashes.push(message))
      await page.goto(url, { timeout: 120_000 })
    })

    afterEach(async function () {
      const folder = process.env.SCREENSHOTS
      if (folder) await page.screenshot({ path: join(folder, `${this.currentTest!.title}.png`) })
      expect(crashes).to.eql([])
    })

    after(async () => {
      await browser?.close()
      stop?.()
      await serving
    })

    const names = () => page.locator('li strong').allTextContents()
    const submit = () => page.getByRole('button', { name: 'Add' }).click()
    const rowOf = (name: string) => page.getByRole('listitem').filter({ hasText: name })

    /** Waits for a message in the element that describes a field. */
    async function expectBeside(label: string, message: string) {
      const id = await page.getByLabel(label).getAttribute('aria-describedby')
      await page.locator(`#${id}`, { hasText: message }).waitFor()
    }

    it('lists the users', async () => {
      await rowOf('Alan').waitFor()
      expect(await names()).to.eql(['Ada Lovelace', 'Alan Turing'])
    })

    it('checks the form with the shared schema, and sends nothing', async () => {
      await page.getByLabel('Email').fill('grace')
      await submit()
      await expectBeside('Name', 'Enter a name')
      await expectBeside('Email', 'This is not an email address')
      await expectBeside('First day', 'Choose a day')
      expect(posts).to.eql([])
    })

    it("shows the server's error beside its field", async () => {
      await page.getByLabel('Name').fill('Grace Hopper')
      await page.getByLabel('Email').fill('ada@example.com')
      await page.getByLabel('First day').fill('2027-01-04')
      await submit()
      await expectBeside('Email', 'Someone already has this address')
    })

    it('submits, and refreshes the list', async () => {
      await page.getByLabel('Email').fill('grace@example.com')
      await submit()
      await rowOf('Jan 4, 2027').waitFor()
      expect(await names()).to.eql(['Ada Lovelace', 'Alan Turing', 'Grace Hopper'])
      expect(await page.getByLabel('Name').inputValue()).to.equal('')
    })

    it('uploads a photo, and says why another is refused', async () => {
      const buffer = await page.getByRole('button', { name: 'Add' }).screenshot()
      const upload = (name: string, mimeType: string) =>
        rowOf(name).getByLabel('Set photo').setInputFiles({ name: 'photo', mimeType, buffer })

      await upload('Ada', 'image/png')
      await rowOf('Ada')
        .getByRole('img')
        .evaluate((image) => (image as HTMLImageElement).decode())
      await upload('Alan', 'text/plain')
      await rowOf('Alan').getByText('Choose a PNG, JPEG or WebP image').waitFor()
    })
  })
})
