import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

/** A program as a browser would get it, with the files that went into it. */
export async function bundle(contents: string): Promise<{ code: string; inputs: string[] }> {
  const root = fileURLToPath(new URL('../..', import.meta.url))
  const { outputFiles, metafile } = await build({
    stdin: { contents, loader: 'ts', resolveDir: root },
    absWorkingDir: root,
    tsconfig: 'tsconfig.json',
    bundle: true,
    minify: true,
    platform: 'browser',
    format: 'esm',
    metafile: true,
    write: false,
  })
  const inputs = Object.keys(metafile.inputs).filter((path) => path !== '<stdin>')
  return { code: outputFiles[0]!.text, inputs }
}
