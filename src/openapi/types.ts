import type { SecurityScheme } from '../step/declarations.js'

/** A schema of JSON Schema 2020-12. */
type JsonSchema = { [keyword: string]: unknown }

/** The versions of OpenAPI that a document can have. */
export type Version = '3.0' | '3.1' | '3.2'

/**
 * What the document says of the API as a whole, and how it is made.
 *
 * @example
 * const info: OpenApiInfo = { title: 'Shop', version: '1.0.0', openapi: '3.0' }
 */
export interface OpenApiInfo extends About {
  /** What 3.0 cannot say is left out, so that it allows more. @default '3.1' */
  readonly openapi?: Version
  /** The URLs that the paths are relative to. */
  readonly servers?: readonly Server[]
  /** Orders and describes the tags that routes give in `.doc()`. */
  readonly tags?: readonly Tag[]
  readonly externalDocs?: Link
  /** What middleware in front of the router requires of every request: any one of these. */
  readonly security?: readonly Readonly<Record<string, readonly string[]>>[]
  /** The schemes that `security` names, if no step declares them. */
  readonly securitySchemes?: Readonly<Record<string, SecurityScheme>>
  /** Changes the finished document in place, or returns another. */
  readonly edit?: (document: OpenApiDocument) => OpenApiDocument | void
  /** The page that `docs()` serves. @default 'swagger' */
  readonly ui?: 'swagger' | 'scalar'
}

/** The document's own `info`. */
interface About extends Extensions {
  readonly title: string
  readonly version: string
  readonly summary?: string
  /** In Markdown. */
  readonly description?: string
  readonly termsOfService?: string
  readonly contact?: { readonly name?: string; readonly url?: string; readonly email?: string }
  readonly license?: { readonly name: string; readonly identifier?: string; readonly url?: string }
}

interface Extensions {
  [extension: `x-${string}`]: unknown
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

/**
 * An OpenAPI document. It is plain JSON, and yours to change.
 *
 * @example
 * const edit = (document: OpenApiDocument) => void delete document.paths['/internal']
 */
export interface OpenApiDocument extends Extensions {
  openapi: string
  info: About
  servers?: Server[]
  tags?: Tag[]
  externalDocs?: Link
  security?: Requirement[]
  paths: Record<string, Record<string, Operation>>
  components: {
    schemas: Record<string, JsonSchema>
    securitySchemes?: Record<string, SecurityScheme>
  }
}

export interface Operation extends Extensions {
  operationId?: string
  summary?: string
  description?: string
  tags?: string[]
  deprecated?: boolean
  parameters?: Parameter[]
  requestBody?: { required: boolean; content: Content }
  responses: Record<string, Response>
  security?: Requirement[]
  servers?: Server[]
  externalDocs?: Link
  /** By name, then by URL expression, then by method. */
  callbacks?: Record<string, Record<string, Record<string, Operation>>>
}

/** The schemes that one request must meet together, each with its scopes. */
export type Requirement = Record<string, string[]>

export interface Header {
  description?: string
  required?: boolean
  deprecated?: boolean
  schema?: JsonSchema
}

interface Style {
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
  encoding?: Record<string, Encoding>
  examples?: Record<string, { value: unknown }>
  /** For server-sent events, in OpenAPI 3.2: the schema of one event. */
  itemSchema?: JsonSchema
  /** The same, before 3.2. */
  'x-itemSchema'?: JsonSchema
}

export interface Encoding extends Style {
  contentType?: string
}
