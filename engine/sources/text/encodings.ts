import { Buffer } from 'node:buffer'
import { StringDecoder } from 'node:string_decoder'
import { invalidOption } from '../../plan/options'

/** Is given the chunks of a file in order, and then nothing to end it. */
export type Decode = (bytes?: Buffer) => string

/** What Windows-1252 has at 0x80 to 0x9F. Some versions of Node's own decoder take it for Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

const ALIASES: Record<string, string> = {
  utf8: 'utf-8',
  usascii: 'utf-8',
  ascii: 'utf-8',
  iso88591: 'latin1',
  latin1: 'latin1',
  cp1252: 'windows-1252',
  windows1252: 'windows-1252',
  utf16: 'utf-16be',
  utf16be: 'utf-16be',
  utf16le: 'utf-16le',
  utf32: 'utf-32be',
  utf32be: 'utf-32be',
  utf32le: 'utf-32le',
}

export function encodingName(given: string): string {
  const known = ALIASES[given.toLowerCase().replace(/[-_ ]/g, '')]
  try {
    return known ?? new TextDecoder(given).encoding
  } catch {
    return invalidOption('encoding', given, 'an encoding such as UTF-8, UTF-16LE, ISO-8859-1 or windows-1252')
  }
}

/** The encoding that a file's first bytes give away: by a byte order mark, or by the zeros in wide ASCII. */
export function markedEncoding(head: Uint8Array): string | undefined {
  const start = Buffer.from(head.subarray(0, 4)).toString('hex')
  if (start.startsWith('efbbbf')) return 'utf-8'
  if (/^(fffe0000|(?!00)..000000)/.test(start)) return 'utf-32le'
  if (/^(0000feff|000000(?!00)..)/.test(start)) return 'utf-32be'
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'utf-16le'
  return /^(feff|00(?!00)..00(?!00)..)/.test(start) ? 'utf-16be' : undefined
}

function utf32Decoder(littleEndian: boolean): Decode {
  let rest = Buffer.alloc(0)
  return (chunk) => {
    if (!chunk) return rest.length > 0 ? '\ufffd' : ''
    const bytes = Buffer.concat([rest, chunk])
    let [text, at] = ['', 0]
    for (; at + 4 <= bytes.length; at += 4) {
      const code = littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at)
      text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd)
    }
    rest = bytes.subarray(at)
    return text
  }
}

export function decoderFor(encoding: string): Decode {
  if (encoding === 'utf-8') {
    const decoder = new StringDecoder()
    return (bytes) => (bytes ? decoder.write(bytes) : decoder.end())
  }
  if (encoding === 'latin1') return (bytes) => bytes?.toString('latin1') ?? ''
  if (encoding === 'windows-1252') {
    return (bytes) =>
      bytes?.toString('latin1').replace(/[\x80-\x9f]/g, (mark) => WINDOWS_1252[mark.charCodeAt(0) - 128]) ?? ''
  }
  if (encoding.startsWith('utf-32')) return utf32Decoder(encoding.endsWith('le'))
  const decoder = new TextDecoder(encoding, { ignoreBOM: true })
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined })
}

/** Like Java, it writes `?` for a character that the encoding lacks. */
export function encoderFor(given: string): (text: string) => Buffer {
  const encoding = encodingName(given)
  if (encoding === 'utf-8') return (text) => Buffer.from(text)
  if (encoding === 'utf-16le') return (text) => Buffer.from(text, 'utf16le')
  if (encoding === 'utf-16be') return (text) => Buffer.from(text, 'utf16le').swap16()
  if (encoding !== 'latin1' && encoding !== 'windows-1252')
    invalidOption('encoding', given, 'UTF-8, UTF-16, ISO-8859-1 or windows-1252')
  const narrow = (mark: string): string => {
    const place = encoding === 'latin1' ? -1 : WINDOWS_1252.indexOf(mark)
    return place < 0 ? '?' : String.fromCharCode(128 + place)
  }
  return (text) => Buffer.from(text.replace(/[\u0100-\u{10ffff}]/gu, narrow), 'latin1')
}
