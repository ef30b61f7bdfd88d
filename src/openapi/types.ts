import type { SecurityScheme } from '../step/declarations.js'

/** A schema of JSON Schema 2020-12. */
type JsonSchema = { [keyword: string]: unknown }

/** What the document says of the API as a whole. */
export interface OpenApiInfo {
  readonly title: string
  readonly version: string
  readonly summary?: string
  /** In Markdown. */
  readonly description?: string
  readonly termsOfService?: string
  readonly contact?: { readonly name?: string; readonly url?: string; readonly email?: string }
  readonly license?: { readonly name: string; readonly identifier?: string; readonly url?: string }
  /** The URLs that the paths are relative to. */
  readonly servers?: readonly Server[]
  /** Orders and describes the tags that routes give in `.doc()`. */
  readonly tags?: readonly Tag[]
  readonly externalDocs?: Link
  readonly [extension: `x-${string}`]: unknown
}

interface Link {
  url: string
  description?: string
}

interface Server extends Link {
  variables?: Record<string, { default: string; enum?: readonly string[]; description?: string }>
}

interface Tag {
  name: string
  description?: string
  externalDocs?: Link
}

/** An OpenAPI 3.1 document. It is plain JSON, and yours to change. */
export interface OpenApiDocument {
  openapi: string
  info: Omit<OpenApiInfo, 'servers' | 'tags' | 'externalDocs'>
  servers?: Server[]
  tags?: Tag[]
  externalDocs?: Link
  paths: Record<string, Record<string, Operation>>
  components: {
    schemas: Record<string, JsonSchema>
    securitySchemes?: Record<string, SecurityScheme>
  }
}

export interface Operation {
  operationId?: string
  summary?: string
  description?: string
  tags?: string[]
  deprecated?: boolean
  parameters?: Parameter[]
  requestBody?: { required: boolean; content: Content }
  responses: Record<string, Response>
  security?: Requirement[]
}

/** The schemes that one request must meet together, each with its scopes. */
export type Requirement = Record<string, string[]>

export interface Header {
  description?: string
  required?: boolean
  deprecated?: boolean
  schema?: JsonSchema
}

export interface Style {
  style?: 'form' | 'deepObject'
  explode?: boolean
}

export interface Parameter extends Header, Style {
  name: string
  in: 'path' | 'query' | 'header' | 'cookie'
  example?: unknown
  content?: Content
}

export interface Response {
  description: string
  headers?: Record<string, Header>
  content?: Content
}

export type Content = Record<string, MediaType>

export interface MediaType {
  schema: JsonSchema
  encoding?: Record<string, Style & { contentType?: string }>
  /** For server-sent events: the schema of one event. */
  'x-itemSchema'?: JsonSchema
}
