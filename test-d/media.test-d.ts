import { createReadStream } from 'node:fs'
import { expectAssignable, expectError, expectNotAssignable, expectType } from 'tsd'
import { number, object, string } from 'yup'
import { ETag, events, media, reply, route } from '../dist/index.js'
import type { Events, Media, Reply, Route, ServerEvent } from '../dist/index.js'

declare function of<Item>(...items: Item[]): AsyncGenerator<Item>
declare const name: string
const get = route.get('/')

// A reply's type holds its status and media type.
expectType<Reply<200, Media<'text/plain'>, {}>>(reply.text('a'))
expectType<Reply<201, Media<'text/csv'>, {}>>(reply.text('a', { type: 'text/csv', status: 201 }))
expectType<Reply<200, Media<'text/html'>, {}>>(reply.html`<p>${name} ${[1, reply.html`<br>`]}</p>`)
expectType<Reply<404, Media<'text/html'>, {}>>(reply.html(reply.html`<p></p>`, { status: 404 }))
expectType<Reply<200, Media<'image/png'>, {}>>(reply.file(name, { type: 'image/png' }))

expectError(reply.text(1))
expectError(reply.text('a', { type: 'csv' }))
expectError(reply.html`${{ name }}`)
expectError(reply.html`${Promise.resolve(name)}`)
expectError(reply.html`${reply.text(name)}`)
expectError(reply.file([name]))
expectError(reply.stream(of({ id: 1 })))
expectError(reply.stream(name))
expectError(reply.events([1]))
expectError(reply.event(1, { name: 1 }))
expectError(media('csv'))

// media() takes a bare body, or a reply whose type is the declared one or is left unsaid.
const csv = get.returns(media('text/csv'))
csv.handler(() => 'a')
csv.handler(async () => Buffer.from('a'))
csv.handler(() => new File(['a'], name))
csv.handler(() => createReadStream(name))
csv.handler(() => of('a'))
csv.handler(() => reply.file(new URL(name), { root: name, download: true }))
csv.handler(() => reply.stream(createReadStream(name)))
csv.handler(() => reply.stream(new Blob(['a']).stream()))
csv.handler(async () => reply.text('a', { type: 'text/csv; header=present' }))

expectError(csv.handler(() => ({ id: 1 })))
expectError(csv.handler(() => of(1)))
expectError(csv.handler(() => reply.ok('a')))
expectError(csv.handler(() => reply.text('a')))
expectError(csv.handler(() => reply.html`a`))
expectError(csv.handler(async () => reply.file(name, { type: 'image/png' })))
expectError(csv.handler(() => reply.file(name, { status: 201 })))
expectError(csv.handler(() => reply.events(of('a'))))

const image = get.returns(media('image/*'))
image.handler(() => reply.file(name, { type: 'image/png' }))
expectError(image.handler(() => reply.file(name, { type: 'text/html' })))

const counted = get.returns(media('text/csv'), { headers: { 'x-rows': number().required() } })
counted.handler(() => reply.stream(of('a'), { headers: { 'x-rows': 1 } }))
expectError(counted.handler(() => reply.stream(of('a'))))

// events() types each event's data, bare or with a name.
const Tick = object({ n: number().required(), kind: string().oneOf(['a', 'b'] as const) })
const ticks = get.returns(events(Tick))
ticks.handler(() => of({ n: 1, extra: true }))
ticks.handler(() => reply.events(of({ n: 1 }), { heartbeat: false }))
ticks.handler(() => reply.events(of(reply.event({ n: 1, kind: 'a' }, { id: 1 }))))
ticks.handler(async function* () {
  yield { n: 1, kind: 'a' as const }
  yield reply.event({ n: 2, kind: 'b' }, { name })
})
expectAssignable<ServerEvent<{ n: number }>>(reply.event({ n: 1 }))

expectError(ticks.handler(() => ({ n: 1 })))
expectError(ticks.handler(() => of({ n: '1' })))
expectError(ticks.handler(() => of(reply.event({ n: '1' }))))
expectError(ticks.handler(() => reply.events(of({ n: '1' }))))
expectError(ticks.handler(() => reply.events(of(reply.event({ n: 1, kind: 'c' })))))
expectError(ticks.handler(() => reply.events(of<unknown>())))
expectError(ticks.handler(() => reply.stream(of('a'))))

const exact = get.returns(events(Tick), { exact: true })
exact.handler(() => of(reply.event({ n: 1 })))
exact.handler(() => reply.events(of({ n: 1 })))
expectError(exact.handler(() => of(reply.event({ n: 1, extra: true }))))
expectError(exact.handler(() => reply.events(of({ n: 1, extra: true }))))

// Where JSON is declared, other media do not compile.
expectError(get.returns(Tick).handler(() => reply.text('a')))
expectError(get.returns(Tick).handler(() => reply.events(of({ n: 1 }))))

// Without declarations the replies are inferred, and ETag() adds its 304.
expectAssignable<Route<Reply.Ok<Events<{ n: number }>>>>(
  get.handler(() => reply.events(of({ n: 1 }))),
)
const tagged = get.use(ETag()).handler(() => reply.text('a'))
expectAssignable<Route<Reply.Ok<Media<'text/plain'>> | Reply.NotModified>>(tagged)
expectNotAssignable<Route<Reply.Ok<Media<'text/plain'>>>>(tagged)

// A type that is known only at run time is checked then.
declare const storedType: string
route
  .get('/')
  .returns(media('image/*'))
  .handler(() => reply.file('a', { type: storedType }))
expectError(reply.file('a', { type: 'png' }))
