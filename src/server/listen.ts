import { once } from 'node:events'
import type { Server } from 'node:http'
import { isIPv6, type AddressInfo } from 'node:net'
import { Server as TlsServer } from 'node:tls'

// A client cannot connect to "every interface".
const LOOPBACK: Record<string, string | undefined> = { '0.0.0.0': '127.0.0.1', '::': '::1' }

/** Starts to listen, and says where. */
export async function listen(
  server: Server,
  port: number,
  host: string,
): Promise<{ port: number; url: string }> {
  await once(server.listen(port, host), 'listening').catch((cause: NodeJS.ErrnoException) => {
    const message = explain(cause.code, port, host)
    throw message ? Object.assign(new Error(message), { code: cause.code }) : cause
  })
  const bound = (server.address() as AddressInfo).port
  const name = LOOPBACK[host] ?? host
  const scheme = server instanceof TlsServer ? 'https' : 'http'
  return { port: bound, url: `${scheme}://${isIPv6(name) ? `[${name}]` : name}:${bound}` }
}

function explain(code: string | undefined, port: number, host: string): string | undefined {
  switch (code) {
    case 'EADDRINUSE':
      return `Port ${port} is already in use on ${host}. Stop what uses it, or choose another with PORT or the port option.`
    case 'EACCES':
      return `This process may not listen on port ${port}. Choose one from 1024 with PORT or the port option.`
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
      return `"${host}" is not an address of this machine. Choose another with HOST or the host option.`
    default:
      return undefined
  }
}
