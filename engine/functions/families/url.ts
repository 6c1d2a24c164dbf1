import { fail } from '../../plan/errors'
import * as T from '../../plan/types'
import { type Family, scalar } from '../core/entry'
import { optional, string, text } from '../core/parameters'
import { attempted } from './arithmetic'
import { failingUnderAnsi } from './date-building'

const URI = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^#]*))?$/i
const SERVER = /^(?:([^@]*)@)?(\[[\da-f:.]+\]|[a-z\d.-]+)(?::\d*)?$/i

function urlPart(url: string, part: string, key?: string): string | null {
  const match = /[\s"<>\\^`{|}]|%(?![\da-f]{2})|^:/i.test(url) ? null : URI.exec(url)
  if (!match) fail('INVALID_URL', `'${url.slice(0, 200)}' is not a URL. Use try_parse_url to get NULL instead.`)
  const [, protocol, authority, path, query, fragment] = match
  const [, user, host] = SERVER.exec(authority ?? '') ?? []
  // In a URL such as mailto:name@host, all after the scheme is opaque.
  const isOpaque = protocol !== undefined && authority === undefined && !path.startsWith('/')
  const own = isOpaque ? {} : { PATH: path, QUERY: query, FILE: query === undefined ? path : `${path}?${query}` }
  const parts = new Map(
    Object.entries({
      HOST: host,
      REF: fragment,
      PROTOCOL: protocol,
      AUTHORITY: authority || undefined,
      USERINFO: user,
      ...own,
    }),
  )
  if (key === undefined) return parts.get(part) ?? null
  const pairs = part === 'QUERY' ? parts.get(part)?.split('&') : undefined
  return pairs?.find((pair) => pair.startsWith(`${key}=`))?.slice(key.length + 1) ?? null
}

function urlDecode(value: string): string {
  if (/%(?![\da-f]{2})/i.test(value))
    fail('CANNOT_DECODE_URL', `'${value.slice(0, 200)}' has a % that two hexadecimal digits do not follow.`)
  return value
    .replaceAll('+', ' ')
    .replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
}

const urlArguments = { url: string, part: text, key: optional(text) }

export const URLS: Family = {
  parse_url: scalar({
    doc: "A URL's HOST, PATH, QUERY, REF, PROTOCOL, FILE, AUTHORITY or USERINFO, or one key of its query.",
    args: urlArguments,
    returns: T.STRING,
    nullable: true,
    prepare: failingUnderAnsi(() => urlPart),
  }),
  try_parse_url: scalar({
    doc: 'Like `parse_url`, but NULL for text that is no URL.',
    args: urlArguments,
    returns: T.STRING,
    nullable: true,
    prepare: attempted(() => urlPart),
  }),
  url_encode: scalar({
    doc: 'The text as a form sends it.',
    args: { text: string },
    returns: T.STRING,
    nullable: true,
    js: (value: string) => new URLSearchParams({ '': value }).toString().slice(1),
  }),
  url_decode: scalar({
    doc: 'The text that `url_encode` was given.',
    args: { text: string },
    returns: T.STRING,
    nullable: true,
    js: urlDecode,
  }),
  try_url_decode: scalar({
    doc: 'Like `url_decode`, but NULL where that fails.',
    args: { text: string },
    returns: T.STRING,
    nullable: true,
    prepare: attempted(() => urlDecode),
  }),
}
