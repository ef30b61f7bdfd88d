import assert from 'node:assert/strict'
import { validate } from '@readme/openapi-parser'
import { Ajv2020 } from 'ajv/dist/2020.js'
import formats from 'ajv-formats'
import { openapi } from 'yupera/openapi'
import { serve, type RunningServer } from 'yupera/server'
import { guest, publish, signUp, testApp } from './support/app.js'

const document = openapi(testApp, { title: 'Conduit', version: '1.0.0' })

/** The JSON Pointer of every schema in the document. */
function schemasIn(value: unknown, at = ''): string[] {
  if (typeof value !== 'object' || value === null) return []
  return Object.entries(value).flatMap(([key, inner]) => {
    const pointer = `${at}/${encodeURIComponent(key.replaceAll('/', '~1'))}`
    return key === 'schema' || at === '/components/schemas' ? [pointer] : schemasIn(inner, pointer)
  })
}

describe('the OpenAPI document', () => {
  const ajv = new Ajv2020({ strict: true })
  formats.default(ajv)
  ajv.addVocabulary(Object.keys(document)).addSchema(document, 'conduit')
  const compile = (pointer: string) => ajv.compile({ $ref: `conduit#${pointer}` })

  let running: RunningServer
  before(async () => {
    running = await serve(testApp, { port: 0, host: '127.0.0.1', logger: false, shutdown: false })
  })
  after(() => running.close())

  it('is served, and is valid OpenAPI', async () => {
    const served = JSON.parse(await (await fetch(`${running.url}/openapi.json`)).text())
    assert.deepEqual(served.paths, document.paths)
    assert.deepEqual(await validate(served), {
      valid: true,
      warnings: [],
      specification: 'OpenAPI',
    })
  })

  it('has a page at /docs', async () => {
    assert.match(await (await fetch(`${running.url}/docs`)).text(), /<title>Conduit<\/title>/)
    assert.equal((await fetch(`${running.url}/docs/start.js`)).status, 200)
  })

  it('names all 19 operations', () => {
    const operations = Object.values(document.paths).flatMap((methods) => Object.values(methods))
    assert.equal(operations.length, 19)
    assert.equal(new Set(operations.flatMap(({ operationId }) => operationId ?? [])).size, 19)
  })

  it('names its shared schemas', () => {
    const names = `Article ArticleChanges ArticleList ArticleSummary Comment Credentials Errors
      NewArticle NewComment NewUser Profile SingleArticle SingleProfile SingleUser User UserChanges`
    assert.deepEqual(Object.keys(document.components.schemas), names.split(/\s+/))
  })

  it('holds only schemas that strict Ajv compiles', () => {
    const pointers = schemasIn(document)
    assert.ok(pointers.length > 100)
    for (const pointer of pointers) compile(pointer)
  })

  it('describes what is really sent', async () => {
    const article = await publish(await signUp('ada'), { tagList: ['a'] })
    const sent = {
      Article: article,
      ArticleList: (await guest.get('/api/articles')).body,
      Errors: (await guest.get('/api/user')).body,
    }
    for (const [name, body] of Object.entries(sent)) {
      const accepts = compile(`/components/schemas/${name}`)
      assert.ok(accepts(body), ajv.errorsText(accepts.errors))
      assert.ok(!accepts(Object.assign({ extra: 1 }, body)))
    }
  })
})
