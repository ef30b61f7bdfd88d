export { testClient } from './test-client.js'
