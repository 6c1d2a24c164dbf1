import { Refusal } from '../refusal'

const LONGEST_NAME = 254
export const UNTITLED = 'Untitled note'

/** A path as it is stored: trimmed names joined by single slashes, with none in front. */
export function checkedPath(text: string): string {
  if (text.trim().endsWith('/')) throw new Refusal('invalid', 'A name cannot end with a slash.')
  const names = namesIn(text)
  if (names.length === 0) throw new Refusal('invalid', 'A name cannot be blank.')
  for (const name of names) {
    if (name === '.' || name === '..')
      throw new Refusal('invalid', `"${name}" cannot be the name of a note or a folder.`)
    if (name.length > LONGEST_NAME) throw new Refusal('invalid', `A name may have at most ${LONGEST_NAME} characters.`)
    if (/[\p{Cc}\p{Cs}]/u.test(name)) throw new Refusal('invalid', 'A name cannot hold control characters.')
  }
  return names.join('/')
}

/** The nearest valid path. A file's odd name is no reason to refuse its note. */
export function tidyPath(text: string): string {
  const clean = (name: string): string => name.slice(0, LONGEST_NAME - 10).replace(/[\p{Cc}\p{Cs}]/gu, ' ')
  const names = namesIn(text.slice(0, 900).split('/').map(clean).join('/'))
  return names.filter((name) => !/^\.\.?$/.test(name)).join('/') || UNTITLED
}

export function freePath(wanted: string, taken: Set<string>): string {
  let path = wanted
  for (let number = 2; taken.has(path); number++) path = `${wanted} ${number}`
  return path
}

function namesIn(text: string): string[] {
  return text
    .split('/')
    .map((name) => name.trim())
    .filter(Boolean)
}
