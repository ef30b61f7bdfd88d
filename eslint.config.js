import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'

// Lowest first. A folder imports only from the floors below its own.
const floors = [
  ['primitives'],
  ['schema', 'reply'],
  ['step'],
  ['exchange'],
  ['input', 'output'],
  ['chain'],
  ['route'],
  ['router'],
  ['hosts'],
  ['server', 'testing', 'openapi'],
  ['check'],
  ['cli'],
]
const yupFloors = ['describe', 'interpret', 'compile']

// These run in a browser, and stand apart from the floors. Each may be imported by those it lists.
const apart = {
  client: ['testing', 'check', 'cli'],
  query: [],
  yup: ['schema', 'input', 'openapi'],
}

const frameworks = { regex: '^(express|koa)$', message: 'Only hosts/ and above know a framework.' }
const restrict = (...patterns) => ({
  '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
})
const upward = (folders) => ({
  regex: `^(\\.\\./)+((${folders.join('|')})/|(index|koa|typebox|portable)\\.js$)|^yupera`,
  message: 'A folder imports only from the floors below its own.',
})

function barredFrom(folder) {
  const floor = floors.findIndex((folders) => folders.includes(folder))
  const above = floors.slice(floor).flat()
  const aside = Object.keys(apart).filter((other) => !apart[other].includes(folder))
  const patterns = [upward([...above, ...aside].filter((other) => other !== folder))]
  return above.includes('hosts') && folder !== 'hosts' ? [...patterns, frameworks] : patterns
}

const floorRules = [
  ...floors.flat().map((folder) => ({
    files: [`src/${folder}/**`],
    rules: restrict(...barredFrom(folder)),
  })),
  ...yupFloors.slice(0, -1).map((folder, floor) => ({
    files: [`src/schema/yup/${folder}/**`],
    rules: restrict(...barredFrom('schema'), upward([...yupFloors.slice(floor + 1), 'generate'])),
  })),
]

export default defineConfig(
  { ignores: ['dist', 'examples/web/out', '**/node_modules'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      '@typescript-eslint/no-empty-object-type': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['src/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  floorRules,
  {
    files: ['src/client/**', 'src/query/**'],
    rules: restrict({
      regex: '^(?!\\./|\\.\\./client/)',
      allowTypeImports: true,
      message: 'The client runs in a browser: it imports types only.',
    }),
  },
  {
    files: ['src/yup/**'],
    rules: restrict({
      regex: '^(?!\\./|\\.\\./primitives/|yup$)',
      message: 'yupera/yup runs in a browser: it imports only yup and primitives/.',
    }),
  },
  {
    files: ['test/**', 'test-d/**'],
    languageOptions: { globals: globals.mocha },
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
)
