import { router } from 'yupera'
import { api as divide } from './divide.js'
import { api as users } from './users.js'

export const api = router(divide, users)
