import { FIXED_SETTINGS } from '../../engine/analysis/settings'
import { formatted } from '../../engine/api/testing/declare-functions'
import { signatureOf } from '../../engine/functions'
import type { Family } from '../../engine/functions/core/entry'
import { FAMILIES, REFUSED } from '../../engine/functions/table'

const code = (text: string): string => `\`${text.replaceAll('|', '\\|')}\``

function familyTable([title, family]: [string, Family]): string {
  const rows = Object.entries(family)
    .filter(([name]) => !name.startsWith('$'))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, entry]) => {
      const others = entry.aliases?.length ? ` Also ${entry.aliases.map(code).join(', ')}.` : ''
      return `- ${code(/^\w/.test(name) ? signatureOf(name, entry) : name).replaceAll('\\|', '|')}: ${entry.doc}${others}`
    })
  return `### ${title}\n\n${rows.join('\n')}`
}

const PARTS: Readonly<Record<string, () => string>> = {
  'refused functions': () => `Functions that need any of these: ${Object.keys(REFUSED).join('; ')}.`,
  'fixed settings': () =>
    [...FIXED_SETTINGS].map(([key, value]) => `- ${code(key)} is always ${code(value)}.`).join('\n'),
  functions: () => Object.entries(FAMILIES).map(familyTable).join('\n\n'),
}

/** The page with each part between `<!-- generated: NAME -->` and `<!-- end -->` written again. */
export function compatibilityPage(page: string): Promise<string> {
  const filled = page.replace(
    /(<!-- generated: (.+?) -->).*?(<!-- end -->)/gs,
    (_, start, name, end) => `${start}\n\n${PARTS[name]()}\n\n${end}`,
  )
  return formatted(filled, 'docs/compatibility.md')
}
