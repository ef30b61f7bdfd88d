import { fieldsOf } from './fields.js'
import { encode, isContainer, jsonOf, refuse, textOf } from './text.js'

function holdsFile(value: unknown): boolean {
  return value instanceof Blob || (isContainer(value) && Object.values(value).some(holdsFile))
}

function isJson(value: unknown): boolean {
  const isList =
    Array.isArray(value) && value.length && !value.some((one) => one === null || isContainer(one))
  return value === null || (isContainer(value) && !isList && !holdsFile(value))
}

/**
 * A form as `multipart/form-data`. `FormData` would not do: it turns each `\n` in a text into
 * `\r\n`, and can give a part a type only by making it a file.
 */
export function multipartOf(form: object): Blob {
  const boundary = crypto.getRandomValues(new Uint32Array(4)).join('-')
  const fields = fieldsOf(form, (value) => !isContainer(value) || isJson(value))
  const parts = fields.flatMap(([key, value]) => {
    const name = `form.${key}`
    if (/\p{Cc}/u.test(key)) refuse(name, 'its name has a control character')
    const start = `--${boundary}\r\nContent-Disposition: form-data; name="${key.replace(/["\\]/g, '\\$&')}"`
    const [rest, content] =
      value instanceof Blob
        ? [fileHeaders(name, value), value]
        : isJson(value)
          ? ['\r\nContent-Type: application/json', jsonOf(name, value)]
          : ['', textOf(name, value)]
    return [start, rest, '\r\n\r\n', content, '\r\n']
  })
  return new Blob([...parts, `--${boundary}--\r\n`], {
    type: `multipart/form-data; boundary=${boundary}`,
  })
}

function fileHeaders(name: string, file: Blob & { name?: string }): string {
  const escaped = encode(textOf(name, file.name || 'blob'), "'()*")
  return `; filename*=utf-8''${escaped}\r\nContent-Type: ${file.type || 'application/octet-stream'}`
}
