import { expect } from 'chai'
import { checkApi, CheckError, type CheckOptions } from 'yupera/check'

/** The error of a run that must fail. */
export async function failing(api, options: CheckOptions = {}) {
  const result = await checkApi(api, { seed: 1, runs: 3, ...options }).catch((error) => error)
  if (result instanceof CheckError) return result
  if (result instanceof Error) throw result
  return expect.fail(`Nothing was found:\n${result}`)
}

/** The failure of a run that must have exactly one. */
export async function onlyFailure(api, options?: CheckOptions) {
  const { failures, message } = await failing(api, options)
  expect(failures, message).to.have.length(1)
  return failures[0]
}

export const passing = (api, options: CheckOptions = {}) =>
  checkApi(api, { seed: 1, runs: 3, ...options })
