import { QueryClient } from '@tanstack/react-query'
import { createClient } from 'yupera/client'
import { createQueries } from 'yupera/query'
import type { contract } from '../server/contract.js'

export const queries = createQueries(createClient<typeof contract>())

export const cache = new QueryClient()

export const refreshUsers = () => cache.invalidateQueries({ queryKey: queries.key('/api/users') })
