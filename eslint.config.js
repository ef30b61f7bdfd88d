import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'

// Lowest first. A folder imports only from the floors below its own.
const floors = [
  ['schema', 'reply'],
  ['step'],
  ['route', 'input'],
  ['router'],
  ['hosts'],
  ['server', 'testing', 'openapi'],
]

const frameworks = { regex: '^(express|koa)$', message: 'Only hosts/ and above know a framework.' }
const restrict = (...patterns) => ({
  '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
})

const floorRules = floors.flatMap((folders, floor) =>
  folders.map((folder) => {
    const barred = [...floors.slice(floor).flat(), 'client'].filter(
      (other) => other !== folder && !(folder === 'testing' && other === 'client'),
    )
    const upward = {
      regex: `^(\\.\\./)+((${barred.join('|')})/|(index|koa|typebox)\\.js$)|^yupera`,
      message: 'A folder imports only from the floors below its own.',
    }
    return {
      files: [`src/${folder}/**`],
      rules: floor < 4 ? restrict(upward, frameworks) : restrict(upward),
    }
  }),
)

export default defineConfig(
  { ignores: ['dist', '**/node_modules'] },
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
    files: ['src/client/**'],
    rules: restrict({
      regex: '^(?!\\./)',
      allowTypeImports: true,
      message: 'The client runs in a browser: it imports types only.',
    }),
  },
  {
    files: ['test/**', 'test-d/**'],
    languageOptions: { globals: globals.mocha },
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
)
