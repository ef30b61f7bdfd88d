export { createQueries } from './queries.js'

export type { InfiniteOptions, MutationOptions, Queries, QueryOptions } from './types.js'
