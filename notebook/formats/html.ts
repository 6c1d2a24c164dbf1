const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' }

/** Markup that is known to be safe. */
export class Html {
  constructor(readonly source: string) {}
}

type Part = Html | string | number | false | undefined | Part[]

/** Builds markup. Whatever is put in is escaped, unless it is `Html` already. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.reduce((all, text, at) => all + sourceOf(parts[at - 1]) + text))
}

function sourceOf(part: Part): string {
  if (part instanceof Html) return part.source
  if (Array.isArray(part)) return part.map(sourceOf).join('')
  return part === false || part === undefined ? '' : String(part).replace(/[&<>"']/g, (found) => ENTITIES[found])
}
