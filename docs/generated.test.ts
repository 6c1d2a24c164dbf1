import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { declareFunctions } from '../engine/api/testing/declare-functions'
import { compatibilityPage } from './testing/compatibility-page'

test("the types of F are the function table's", async () => {
  await expect(await declareFunctions()).toMatchFileSnapshot('../engine/api/function-types.ts')
})

test('the compatibility page lists what the engine has and refuses', async () => {
  const page = readFileSync(new URL('compatibility.md', import.meta.url), 'utf8')
  await expect(await compatibilityPage(page)).toMatchFileSnapshot('compatibility.md')
})
