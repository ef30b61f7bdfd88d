import { basename } from 'node:path'
import { assertUnchanged, isFresh, notModifiedHeaders, rangeOf } from './conditional-requests.js'
import { contentReply, type Content, type ContentRequest, type Opened } from './content.js'
import { openDiskFile, pathOf, type Confinement, type OpenFile } from './disk-file.js'
import type { WireHeaders } from '../headers.js'
import {
  labelOf,
  mediaHeaders,
  type Label,
  type Stated,
  type MediaOptions,
} from './media-headers.js'
import { isConcrete } from './choose-type.js'
import { Source } from './stream-source.js'
import { openBytes } from './stream.js'
import type { AsGiven, HeaderValues, Media, Reply } from '../types.js'

/**
 * Sends a file from its path, or a `File`, a `Blob` or bytes, and answers `Range` and conditional
 * requests. A missing file is a 404 problem.
 *
 * @example
 * reply.file(params.name, { root: 'reports', download: true })
 */
export function file<
  Type extends string = '*/*',
  Status extends number = 200,
  Fields extends HeaderValues = {},
>(
  source: string | URL | Blob | Uint8Array,
  options: MediaOptions<Type, Status, Fields> & Confinement = {},
): Reply<AsGiven<Status>, Media<Stated<Type>>, AsGiven<Fields>> {
  const given = source instanceof Uint8Array ? new Blob([source]) : source
  if (given instanceof Blob) {
    const label = labelOf(options, (given as Partial<File>).name)
    const guessed = isConcrete(given.type) ? given.type : label.guessed
    return fileReply(() => openBlob(given), { ...label, guessed }, options)
  }
  if (typeof given !== 'string' && !(given instanceof URL)) {
    throw new TypeError('reply.file() takes a path, a file URL, a Blob or bytes.')
  }
  // An unset variable must not turn the confinement off.
  if ('root' in options && !options.root) throw new TypeError('The root of a file cannot be empty.')
  const label = labelOf(options, basename(pathOf(given)))
  return fileReply(() => openDiskFile(given, options), label, options)
}

function fileReply(
  open: () => OpenFile | Promise<OpenFile>,
  label: Label,
  options: MediaOptions,
): never {
  const content: Content = {
    type: label.stated ?? label.guessed,
    open: async (request) => answer(await open(), label, request),
  }
  return contentReply('media', content, options)
}

function openBlob(blob: Blob): OpenFile {
  // A File's `lastModified` is the time it was made unless given, so it proves nothing.
  return {
    size: blob.size,
    validators: {},
    read: ({ start, end }) => blob.slice(start, end + 1).stream(),
  }
}

async function answer(file: OpenFile, label: Label, request: ContentRequest): Promise<Opened> {
  const { size } = file
  const { method, headers: asked } = request
  let source: Source | undefined
  try {
    const isNegotiable = request.status === 200 && (method === 'GET' || method === 'HEAD')
    const headers: WireHeaders = {
      ...(isNegotiable && { 'accept-ranges': 'bytes', ...file.validators }),
      ...mediaHeaders(label, request),
    }
    if (isNegotiable) {
      assertUnchanged(asked, headers)
      if (isFresh(asked, headers)) {
        return { status: 304, headers: notModifiedHeaders(headers), payload: undefined }
      }
    }
    const part = isNegotiable && method === 'GET' ? rangeOf(asked, headers, size) : undefined
    const range = part ?? { start: 0, end: size - 1 }
    headers['content-length'] = String(range.end - range.start + 1)
    if (part) headers['content-range'] = `bytes ${part.start}-${part.end}/${size}`
    if (method === 'HEAD') return { headers, payload: undefined }
    if (size === 0) return { headers, payload: '' }

    source = new Source(file.read(range))
    const payload = await openBytes(source, headers, request)
    return { status: part ? 206 : request.status, headers, payload }
  } finally {
    if (!source) await file.close?.()
  }
}
