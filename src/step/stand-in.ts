import { reached, type StepDefinition } from './definition.js'

/** What replaces `step` when `.override` is given `standIn`. */
export function standInFor(step: StepDefinition, standIn: StepDefinition): StepDefinition {
  const gives = (kind: string): boolean => kind === 'provide' || kind === 'service'
  if (standIn.kind === 'provide' && !gives(step.kind)) {
    throw new TypeError('A provider can only stand in for a service or another provider.')
  }
  const isBare = standIn.uses.length === 0 && standIn.replies.length === 0
  // A bare function answers for all that it replaces, so its replies are checked as theirs were.
  const replies = reached([step]).flatMap((replaced) => replaced.replies)
  const checked =
    isBare && standIn.kind !== 'input' ? { ...standIn, replies, lenient: true } : standIn
  return step.kind === 'service' && checked.kind === 'provide'
    ? { ...step, uses: [checked] }
    : checked
}
