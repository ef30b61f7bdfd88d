import { contractOf } from 'yupera/client'
import { api } from './api.js'

export const contract = contractOf(api)
