import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { gondola } from '../server/testing/command-line'

const root = path.join(import.meta.dirname, '..')
const pages = ['README.md', ...fs.readdirSync(import.meta.dirname).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
)
const textOf = (page) => fs.readFileSync(path.join(root, page), 'utf8')

function examplesOf(page) {
  const blocks = [...textOf(page).matchAll(/^(`{3,})(\w*)[^\n]*\n(.*?)^\1$/gms)]
  return blocks.flatMap(([, , language, code]) =>
    language === 'ts' ? [code] : language === 'sql' ? [`%sql\n${code}`] : [],
  )
}

test.each(pages.filter((page) => examplesOf(page).length > 0))('the examples of %s run', async (page) => {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-docs-'))
  onTestFinished(() => fs.rmSync(cwd, { recursive: true, force: true }))
  fs.writeFileSync(
    path.join(cwd, 'page.zpln'),
    JSON.stringify({ paragraphs: examplesOf(page).map((text) => ({ text })) }),
  )
  const { code, stderr } = await gondola(['run', 'page.zpln'], { cwd, env: { GONDOLA_HOME: path.join(cwd, 'home') } })
  expect(code, stderr).toBe(0)
})

test.each([...pages, 'CONTRIBUTING.md', 'SECURITY.md'])('the links of %s lead to files', (page) => {
  const targets = [
    ...textOf(page)
      .replace(/```.*?```|`.*?`/gs, '')
      .matchAll(/\]\((?!\w+:|#)([^)#]+)/g),
  ].map(([, target]) => target)
  expect(targets.filter((target) => !fs.existsSync(path.join(root, path.dirname(page), target)))).toEqual([])
})
