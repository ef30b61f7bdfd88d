export { Form } from './schema-steps.js'
