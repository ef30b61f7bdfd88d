import { existsSync, readdirSync, readlinkSync } from 'node:fs'
import * as fs from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect } from 'chai'
import contentDisposition from 'content-disposition'
import { reply } from 'yupera'
import { until } from '../../server/harness.js'
import { closeAll, expressHost, hosts, read } from './media-app.js'

const MODIFIED = 'Wed, 01 May 2024 10:00:00 GMT'
const EARLIER = 'Tue, 30 Apr 2024 10:00:00 GMT'
const LARGE = 32 * 2 ** 20

/** The files that this process holds open, on a system that tells. */
function openFiles() {
  if (!existsSync('/proc/self/fd')) return []
  return readdirSync('/proc/self/fd').flatMap((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`)
    } catch {
      return []
    }
  })
}

describe('reply.file', () => {
  let top, root, digits
  const large = async (name) => {
    await fs.writeFile(join(top, name), '')
    await fs.truncate(join(top, name), LARGE)
    return join(top, name)
  }

  before(async () => {
    top = await fs.realpath(await fs.mkdtemp(join(tmpdir(), 'yupera-file-')))
    root = join(top, 'public')
    digits = join(root, 'digits.txt')
    for (const folder of ['public/sub', 'public/.git', 'public-not']) {
      await fs.mkdir(join(top, folder), { recursive: true })
    }
    for (const name of ['secret', 'public-not/secret', 'public/.env', 'public/.git/config']) {
      await fs.writeFile(join(top, name), 'secret')
    }
    for (const name of ['digits.txt', 'sub/a..b.png', 'html']) {
      await fs.writeFile(join(root, name), '0123456789')
    }
    await fs.writeFile(join(root, 'empty.txt'), '')
    await fs.utimes(digits, new Date(MODIFIED), new Date(Date.parse(MODIFIED) + 500))
    await fs.symlink(join(top, 'secret'), join(root, 'out'))
    await fs.symlink(join(top, 'public-not'), join(root, 'sibling'))
    await fs.symlink(digits, join(root, 'in.txt'))
    await fs.symlink(join(root, 'loop'), join(root, 'loop'))
  })
  after(() => fs.rm(top, { recursive: true }))

  afterEach(async () => {
    await closeAll()
    await until(() => !openFiles().some((path) => path.startsWith(top)))
  })

  for (const { name, route, start, serving } of hosts) {
    describe(`on ${name}`, () => {
      it('sends the type, length and validators, to HEAD without the body', async () => {
        const app = await serving(() => reply.file(digits))
        const [got, head] = [await app.get(), await app.ask('HEAD', '/', { range: 'bytes=0-1' })]
        expect([got.text, head.text]).to.eql(['0123456789', ''])
        for (const { status, headers } of [got, head]) {
          expect(status).to.equal(200)
          expect(headers.etag).to.match(/^"[\w-]+"$/)
          expect(headers).to.not.have.property('content-disposition')
          expect(headers).to.include({
            'content-type': 'text/plain; charset=utf-8',
            'content-length': '10',
            'accept-ranges': 'bytes',
            'last-modified': MODIFIED,
          })
        }
      })

      it('sends an empty file', async () => {
        const got = await (await serving(() => reply.file(join(root, 'empty.txt')))).get()
        expect([got.status, got.headers['content-length']]).to.eql([200, '0'])
      })

      for (const [range, status, part, text] of [
        ['bytes=2-4', 206, 'bytes 2-4/10', '234'],
        ['bytes=7-', 206, 'bytes 7-9/10', '789'],
        ['bytes=-2', 206, 'bytes 8-9/10', '89'],
        ['bytes=8-99', 206, 'bytes 8-9/10', '89'],
        ['bytes=0-1,2-3', 206, 'bytes 0-3/10', '0123'],
        ['bytes=-99', 200, undefined, '0123456789'],
        ['bytes=0-1,5-6', 200, undefined, '0123456789'],
        ['bytes=x-y', 200, undefined, '0123456789'],
        ['lines=1-2', 200, undefined, '0123456789'],
      ]) {
        it(`answers Range: ${range} with ${status}`, async () => {
          const got = await (await serving(() => reply.file(digits))).get('/', { range })
          expect([got.status, got.headers['content-range'], got.text]).to.eql([status, part, text])
          expect(got.headers['content-length']).to.equal(String(text.length))
        })
      }

      it('answers a range outside the file with a 416 problem', async () => {
        const app = await serving(() => reply.file(digits, { download: true }))
        const { status, headers } = await app.get('/', { range: 'bytes=10-' })
        expect([status, headers['content-range']]).to.eql([416, 'bytes */10'])
        expect(headers['content-type']).to.equal('application/problem+json')
        expect(headers).to.not.have.property('content-disposition')
      })

      it('answers conditional requests', async () => {
        const app = await serving(() => reply.file(digits))
        const { etag } = (await app.get()).headers
        const range = 'bytes=0-1'
        for (const [headers, status] of [
          [{ 'if-none-match': etag }, 304],
          [{ 'if-none-match': `"a", W/${etag}`, range }, 304],
          [{ 'if-none-match': '"a"', 'if-modified-since': MODIFIED }, 200],
          [{ 'if-modified-since': MODIFIED }, 304],
          [{ 'if-modified-since': EARLIER }, 200],
          [{ 'if-modified-since': 'soon' }, 200],
          [{ 'if-match': `"a", ${etag}` }, 200],
          [{ 'if-match': '*' }, 200],
          [{ 'if-match': `W/${etag}` }, 412],
          [{ 'if-unmodified-since': MODIFIED }, 200],
          [{ 'if-unmodified-since': EARLIER }, 412],
          [{ 'if-range': etag, range }, 206],
          [{ 'if-range': MODIFIED, range }, 206],
          [{ 'if-range': '"a"', range }, 200],
          [{ 'if-range': EARLIER, range }, 200],
        ]) {
          expect((await app.get('/', headers)).status, JSON.stringify(headers)).to.equal(status)
        }
      })

      it('keeps the caching headers in a 304, and none of the body', async () => {
        const caching = { 'cache-control': 'max-age=60', etag: '"v1"' }
        const app = await serving(() => reply.file(digits, { headers: caching, download: true }))
        const { status, headers } = await app.get('/', { 'if-none-match': '"v1"' })
        expect(status).to.equal(304)
        expect(headers).to.include(caching)
        expect(Object.keys(headers).filter((one) => one.startsWith('content-'))).to.eql([])
      })

      it('ignores Range and conditions for another status or method', async () => {
        const app = await start([
          route.get('/').handler(() => reply.file(digits, { status: 404 })),
          route.post('/').handler(() => reply.file(digits)),
        ])
        const headers = { range: 'bytes=0-1', 'if-none-match': '*' }
        expect(await app.get('/', headers)).to.include({ status: 404, text: '0123456789' })
        expect(await app.ask('POST', '/', headers)).to.include({ status: 200, text: '0123456789' })
      })

      it('answers a missing file or a folder with a 404 problem that names no path', async () => {
        for (const path of [join(root, 'missing'), root, join(digits, 'x')]) {
          const app = await serving(() => reply.file(path))
          const { headers, text } = await app.get()
          expect(headers['content-type']).to.equal('application/problem+json')
          expect(JSON.parse(text)).to.include({ status: 404, detail: 'No such file.' })
          expect(app.logged()).to.eql([])
        }
      })

      it('keeps a temporary file until its last byte has left', async () => {
        const path = await large('temporary')
        const app = await serving(({ defer }) => (defer(() => fs.rm(path)), reply.file(path)))
        const response = await app.open()
        expect(existsSync(path)).to.equal(true)
        expect((await read(response)).bytes.length).to.equal(LARGE)
        await until(() => !existsSync(path))
      })

      it('closes the file, and logs nothing, when the client leaves', async () => {
        const path = await large('left')
        let cleanups = 0
        const app = await serving(({ defer }) => (defer(() => cleanups++), reply.file(path)))
        ;(await app.open()).destroy()
        await until(() => cleanups === 1)
        expect(app.logged()).to.eql([])
      })

      it('cuts the connection when the file shrinks', async () => {
        const path = await large('shrinks')
        const app = await serving(() => reply.file(path))
        const response = await app.open()
        await fs.truncate(path, 1)
        expect((await read(response)).complete).to.equal(false)
        expect(app.logged()).to.have.length(1)
        expect(app.logged()[0]).to.include(`should have ${LARGE} bytes`)
      })
    })
  }

  const sent = async (value, headers) => (await expressHost.serving(() => value)).get('/', headers)

  it('changes the ETag with the file', async () => {
    const path = join(top, 'changes')
    await fs.writeFile(path, 'a')
    await fs.utimes(path, 1, 1.25)
    const { etag } = (await sent(reply.file(path))).headers
    await fs.writeFile(path, 'b')
    await fs.utimes(path, 1, 1.5)
    expect((await sent(reply.file(path), { 'if-none-match': etag })).text).to.equal('b')
  })

  it('takes the type from the option, the file name, or the download name', async () => {
    for (const [name, options, type] of [
      ['sub/a..b.png', {}, 'image/png'],
      ['sub/a..b.png', { download: 'a.pdf' }, 'image/png'],
      ['sub/a..b.png', { type: 'image/webp' }, 'image/webp'],
      ['html', {}, 'application/octet-stream'],
      ['html', { download: 'a.pdf' }, 'application/pdf'],
    ]) {
      const { headers } = await sent(reply.file(name, { root, ...options }))
      expect(headers['content-type'], name).to.equal(type)
    }
  })

  for (const [download, saved = download] of [
    [true, 'digits.txt'],
    ['résumé.txt'],
    ['報告 2024.txt'],
    ['تقرير 📄.txt'],
    ['a"; filename="b.exe'],
    ['100%41.txt'],
    ['a\r\nset-cookie: b'],
    ['../up/a.txt', 'a.txt'],
    ['half \ud83d.txt', 'half \ufffd.txt'],
  ]) {
    it(`sends the download name ${JSON.stringify(download)} in ASCII`, async () => {
      const header = (await sent(reply.file(digits, { download }))).headers['content-disposition']
      expect(header).to.match(/^attachment; [ -~]+$/)
      expect(contentDisposition.parse(header).parameters.filename).to.equal(saved)
    })
  }

  describe('with a root', () => {
    const { route, start } = expressHost
    const folder = (options) =>
      start(route.get('/:name').handler(({ params }) => reply.file(params.name, options)))
    const statusOf = async (app, name) => (await app.get(`/${encodeURIComponent(name)}`)).status

    it('serves what is inside', async () => {
      const app = await folder({ root: pathToFileURL(root) })
      for (const name of ['digits.txt', '/digits.txt', './digits.txt', 'sub/a..b.png', 'in.txt']) {
        expect(await statusOf(app, name), name).to.equal(200)
      }
    })

    for (const dotfiles of [false, true]) {
      it(`serves nothing outside, with dotfiles ${dotfiles}`, async () => {
        const app = await folder({ root, dotfiles })
        const secret = join(top, 'secret')
        for (const name of [
          ...['../secret', 'sub/../../secret', '..\\secret', '../public-not/secret'],
          ...['%2e%2e/secret', secret, pathToFileURL(secret).href, 'out', 'sibling/secret'],
          ...['digits.txt\0.png', 'loop', 'sub', 'x'.repeat(5000)],
        ]) {
          expect(await statusOf(app, name), name).to.equal(404)
        }
        for (const name of ['.env', '.git/config']) {
          expect(await statusOf(app, name), name).to.equal(dotfiles ? 200 : 404)
        }
        expect(app.logged()).to.eql([])
      })
    }

    it('confines a file URL too', async () => {
      expect((await sent(reply.file(pathToFileURL(digits), { root }))).status).to.equal(200)
      const outside = pathToFileURL(join(top, 'secret'))
      expect((await sent(reply.file(outside, { root }))).status).to.equal(404)
    })

    it('refuses a root that is unset, which would confine nothing', () => {
      for (const unset of [undefined, '']) {
        expect(() => reply.file('a', { root: unset })).to.throw('cannot be empty')
      }
    })
  })

  describe('from memory', () => {
    it('sends a File with its own type and name, and answers Range', async () => {
      const file = new File(['0123456789'], 'żółć.bin', { type: 'image/png' })
      const got = await sent(reply.file(file, { download: true }), { range: 'bytes=3-5' })
      expect([got.status, got.text, got.headers['content-type']]).to.eql([206, '345', 'image/png'])
      expect(got.headers['content-disposition']).to.include(encodeURIComponent('żółć.bin'))
    })

    it('sends only the bytes that a view covers', async () => {
      const got = await sent(reply.file(Uint8Array.of(1, 2, 3, 4).subarray(1, 3)))
      expect([...got.bytes]).to.eql([2, 3])
      expect(got.headers['content-type']).to.equal('application/octet-stream')
    })

    it('refuses anything else', () => {
      expect(() => reply.file(['a'])).to.throw('takes a path, a file URL, a Blob or bytes')
    })
  })
})
