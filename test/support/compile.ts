import ts from 'typescript'

const options = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ['node'],
}

/**
 * Type-checks texts as if they stood at the given paths, and gives the errors of each. Inside this
 * package, `'yupera'` is the built package.
 */
export function compile(files: Record<string, string>): Record<string, string[]> {
  const host = ts.createCompilerHost(options)
  const { readFile, fileExists } = host
  host.readFile = (path) => files[path] ?? readFile(path)
  host.fileExists = (path) => path in files || fileExists(path)
  const program = ts.createProgram(Object.keys(files), options, host)

  const errorsOf = (path) => {
    const file = program.getSourceFile(path)
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start, messageText }) =>
        `line ${file.getLineAndCharacterOfPosition(start).line + 1}: ` +
        ts.flattenDiagnosticMessageText(messageText, '\n'),
    )
  }
  return Object.fromEntries(Object.keys(files).map((path) => [path, errorsOf(path)]))
}
