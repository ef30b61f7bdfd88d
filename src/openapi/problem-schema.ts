import { Definition, type JsonSchema } from '../schema/json-schema/types.js'

function component(name: string, body: JsonSchema): JsonSchema {
  return { $ref: Object.assign(new Definition('output', name), { body }) }
}

const ISSUE = component('ProblemIssue', {
  type: 'object',
  description: 'One fault in a request.',
  properties: {
    in: { type: 'string', enum: ['path', 'query', 'header', 'cookie', 'body'] },
    pointer: {
      type: 'string',
      description: 'A JSON Pointer in URI fragment form.',
      examples: ['#/items/0/qty'],
    },
    code: { type: 'string', description: 'The rule that failed.', examples: ['min'] },
    detail: { type: 'string' },
  },
  required: ['in', 'pointer', 'code', 'detail'],
})

/** The schema of `Problem`. */
export const PROBLEM = component('Problem', {
  type: 'object',
  description: 'An error, as RFC 9457 defines it.',
  properties: {
    type: { type: 'string', examples: ['about:blank'] },
    title: { type: 'string' },
    status: { type: 'integer', minimum: 400, maximum: 599 },
    detail: { type: 'string' },
    instance: { type: 'string' },
    errors: { type: 'array', description: 'What is wrong with the input.', items: ISSUE },
  },
  required: ['type', 'title', 'status'],
})
