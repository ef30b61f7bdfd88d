import { string } from 'yup'

/** PostgreSQL cannot store the character U+0000, nor search for it. */
export const text = string().matches(/^[^\0]*$/)

/** May be absent, but not blank. */
export const filled = text.matches(/\S/, { name: 'filled' })

/** `""` and null both clear it. */
export const clearable = text.nullable().transform((value) => (value === '' ? null : value))
