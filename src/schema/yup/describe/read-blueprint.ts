// Reads the schemas of `yupera/yup`, which say what they are.
import type { Blueprint } from '../../../yup/blueprint.js'
import type { Content, Describe } from './description.js'

export function contentOfBlueprint(blueprint: Blueprint, describe: Describe): Content {
  switch (blueprint.kind) {
    case 'record': {
      const { kind, values, keys } = blueprint
      return { kind, values: describe(values), keys: keys && describe(keys) }
    }
    case 'union':
      return { kind: blueprint.kind, members: blueprint.members.map(describe) }
    case 'variant': {
      const { kind, key, members, tags, message } = blueprint
      const described = [...tags].map(
        ([tag, { member, field }]) =>
          [tag, { member: describe(member), field: describe(field) }] as const,
      )
      const wrongTag = { code: 'oneOf', message, params: { values: [...tags.keys()].join(', ') } }
      return { kind, key, members: members.map(describe), tags: new Map(described), wrongTag }
    }
    default:
      return { kind: blueprint.kind }
  }
}
