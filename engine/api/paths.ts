import os from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

/** A path from the working folder. One with a scheme such as `s3a://` stays as it is. */
export function absolutePath(given: string): string {
  if (typeof given !== 'string' || given === '')
    throw new TypeError(`A path must be text that is not empty, not '${String(given)}'.`)
  if (given.startsWith('file:')) return fileURLToPath(given)
  if (/^[a-z][\w+.-]+:\/\//i.test(given)) return given
  return path.resolve(given.replace(/^~(?=$|[\\/])/, () => os.homedir()))
}
