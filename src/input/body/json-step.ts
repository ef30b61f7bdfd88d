export { Body } from './schema-steps.js'
