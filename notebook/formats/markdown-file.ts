import { createParagraph, nameOf, type Note, type Paragraph } from '../note'
import { parsePrefix } from '../prefix'
import { fieldsOf, FormatError, type Fields } from './fields'
import { noteSettings, paragraphSettings, readNoteSettings, readParagraphSettings } from './settings'

/** The prefix that a fence's language stands for, when its code has none. */
const PREFIXES = new Map([
  ...['ts', 'typescript', 'js', 'javascript', 'scala'].map((name) => [name, ''] as const),
  ...['sh', 'bash'].map((name) => [name, '%sh\n'] as const),
  ...['md', 'markdown'].map((name) => [name, '%md\n'] as const),
  ...['python', 'py'].map((name) => [name, '%python\n'] as const),
  ['sql', '%sql\n'],
])

const FRONT_MATTER = /^---\n((?:[\w-]+:.*\n)+)---(?:\n|$)/
const FENCE = /^(`{3,}|~{3,})[ \t]*([^\s`{]*)([^`]*)$/

/** A note for git: a fenced block a paragraph, with its settings as JSON after the language, and no results. */
export function writeMarkdownFile(note: Note): string {
  const head = Object.entries({ name: nameOf(note.path), ...noteSettings(note) })
  const frontMatter = `---\n${head.map(([key, value]) => `${key}: ${oneLine(value)}\n`).join('')}---\n`
  return [frontMatter, ...note.paragraphs.map(blockOf)].join('\n')
}

function blockOf(paragraph: Paragraph): string {
  const { text, config } = paragraph
  const { language, prefix } = parsePrefix(text, config.scala)
  const name = language ?? (['', 'spark', 'scala'].includes(prefix) ? 'scala' : 'text')
  const settings = paragraphSettings(paragraph)
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const fence = '`'.repeat(longest + 1)
  const info = name === 'text' || Object.keys(settings).length > 0 ? `${name} ${oneLine(settings)}` : name
  return `${fence}${info}\n${text}\n${fence}\n`
}

function oneLine(value: unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  return JSON.stringify(value).replace(/[`\u2028\u2029]/g, escape)
}

/** Also reads a file written by hand, whose prose between the blocks becomes Markdown paragraphs. */
export function readMarkdownFile(file: string): Note {
  const frontMatter = FRONT_MATTER.exec(file)
  const head = readFrontMatter(frontMatter?.[1] ?? '')
  const lines = file.split('\n')
  const paragraphs: Paragraph[] = []
  let proseStart = (frontMatter?.[0] ?? '').trimEnd().split('\n').length - (frontMatter ? 0 : 1)
  const endProse = (end: number): void => {
    const prose = lines.slice(proseStart, end).join('\n').trim()
    if (prose) paragraphs.push(createParagraph({ text: `%md\n${prose}`, config: { hideCode: true } }))
  }

  for (let at = proseStart; at < lines.length; at++) {
    const [, fence, language, rest] = FENCE.exec(lines[at]) ?? []
    if (!fence) continue
    const closing = new RegExp(`^${fence}${fence[0]}*\\s*$`)
    let end = at + 1
    while (end < lines.length && !closing.test(lines[end])) end++
    if (end === lines.length) throw new FormatError(`The code block that starts on line ${at + 1} is never closed.`)
    const hasSettings = /^\s*\{\s*["}]/.test(rest)
    if (hasSettings || PREFIXES.has(language)) {
      endProse(at)
      const settings = hasSettings ? readSettings(rest, at + 1) : {}
      paragraphs.push(readBlock(language, settings, lines.slice(at + 1, end).join('\n')))
      proseStart = end + 1
    }
    at = end
  }
  endProse(lines.length)
  return { id: '', path: String(head.name ?? head.title ?? ''), paragraphs, ...readNoteSettings(head) }
}

function readBlock(language: string, settings: unknown, code: string): Paragraph {
  const bare = parsePrefix(code).prefix === ''
  const draft = readParagraphSettings(settings)
  const text = (bare ? (PREFIXES.get(language) ?? '') : '') + code
  return createParagraph({ ...draft, text, config: { scala: bare && language === 'scala', ...draft.config } })
}

function readSettings(json: string, line: number): unknown {
  try {
    return JSON.parse(json)
  } catch (error) {
    throw new FormatError(`The settings on line ${line} are not JSON: ${(error as Error).message}`)
  }
}

function readFrontMatter(text: string): Fields {
  const entries = [...text.matchAll(/^([\w-]+):(.*)$/gm)].map(([, key, value]) => {
    try {
      return [key, JSON.parse(value)]
    } catch {
      return [key, value.trim()]
    }
  })
  return fieldsOf(Object.fromEntries(entries))
}
