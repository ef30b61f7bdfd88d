import { fieldsOf } from './flatten-query-and-form.js'
import { encode, isContainer, jsonOf, textOf } from './value-text.js'

export const BYTES = 'application/octet-stream'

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
export function multipartOf(
  form: object,
  boundary = crypto.getRandomValues(new Uint32Array(4)).join('-'),
): Blob {
  const fields = fieldsOf(form, (value) => !isContainer(value) || isJson(value))
  const parts = fields.flatMap(([key, value]) => {
    const name = `form.${key}`
    const [rest, content] =
      value instanceof Blob
        ? [
            parameter('filename', (value as File).name || 'file') + typed(value.type || BYTES),
            value,
          ]
        : isJson(value)
          ? [typed('application/json'), jsonOf(name, value)]
          : ['', textOf(name, value)]
    const head = `Content-Disposition: form-data${parameter('name', key)}${rest}`
    return [`--${boundary}\r\n${head}\r\n\r\n`, content, '\r\n']
  })
  return new Blob([...parts, `--${boundary}--\r\n`], {
    type: `multipart/form-data; boundary=${boundary}`,
  })
}

function typed(type: string): string {
  return `\r\nContent-Type: ${type}`
}

// Between quotes, `%22` and `\` mean different things to different servers.
function parameter(key: string, text: string): string {
  return /[^ -~]|["%\\]/.test(text)
    ? `; ${key}*=utf-8''${encode(textOf(key, text), "'()*")}`
    : `; ${key}="${text}"`
}
