import { expect } from 'chai'
import { readFileSync } from 'node:fs'

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8')

describe('the deployment page', () => {
  it('gives the nginx configuration that the restart benchmark runs', () => {
    expect(read('docs/deployment.md')).to.include(
      `nginx\n${read('bench/restart/nginx.conf')}\`\`\``,
    )
  })
})
