import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { newSecret } from './tokens'

/** It is kept outside the database, so that a copy of that opens no session and no cluster. */
export function homeSecret(home: string): string {
  const file = path.join(home, 'secret')
  if (!existsSync(file) || readFileSync(file, 'utf8').length < 32) writeFileSync(file, newSecret(), { mode: 0o600 })
  return readFileSync(file, 'utf8')
}

const CIPHER = 'aes-256-gcm'

const keyOf = (home: string): Buffer => Buffer.from(hkdfSync('sha256', homeSecret(home), '', 'sealed text', 32))

/** Encrypts what the server must be able to read again. */
export function seal(text: string, home: string): string {
  const nonce = randomBytes(12)
  const cipher = createCipheriv(CIPHER, keyOf(home), nonce)
  const body = Buffer.concat([cipher.update(text, 'utf8'), cipher.final()])
  return [nonce, body, cipher.getAuthTag()].map((part) => part.toString('base64')).join('.')
}

/** Nothing, if it was sealed with another home's secret. */
export function unseal(sealed: string, home: string): string | undefined {
  const [nonce, body, tag] = sealed.split('.').map((part) => Buffer.from(part, 'base64'))
  const key = keyOf(home)
  try {
    const decipher = createDecipheriv(CIPHER, key, nonce).setAuthTag(tag)
    return Buffer.concat([decipher.update(body), decipher.final()]).toString('utf8')
  } catch {
    return undefined
  }
}
