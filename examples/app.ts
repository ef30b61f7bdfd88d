import { router } from 'yupera'
import { api as divide } from './divide.js'
import { api as download } from './download.js'
import { api as live } from './live.js'
import { api as reports } from './reports.js'
import { api as upload } from './upload.js'
import { api as users } from './users.js'
import { api as webhook } from './webhook.js'

export const api = router(divide, users, reports, upload, webhook, download, live)
