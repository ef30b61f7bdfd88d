export { fromTypeBox, type TypeBoxSchema } from './schema/typebox/from-typebox.js'
