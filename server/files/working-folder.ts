// The server reaches into a folder that kernels can change under it, so it trusts no path in there.
import { randomUUID } from 'node:crypto'
import { constants, createWriteStream } from 'node:fs'
import fs from 'node:fs/promises'
import path from 'node:path'
import { pipeline } from 'node:stream/promises'
import type { FileEntry } from '../../notebook/socket-messages'
import { isInside } from '../kernel/sandbox'
import { Refusal } from '../refusal'

const MOST_ENTRIES = 2000

export interface WorkingFolder {
  root: string
  /** Folders that are off limits even where they lie inside the root. */
  closed: string[]
}

/** Folders first. Names that start with a dot, and links, are left out. */
export function listFiles(
  working: WorkingFolder,
  folder: string,
): Promise<{ entries: FileEntry[]; truncated: boolean }> {
  return within(working, namesIn(folder), async (place) => {
    const found = await fs.readdir(place, { withFileTypes: true })
    const shown = found.filter((entry) => !entry.name.startsWith('.') && (entry.isFile() || entry.isDirectory()))
    shown.sort(
      (a, b) =>
        Number(b.isDirectory()) - Number(a.isDirectory()) || a.name.localeCompare(b.name, 'en', { numeric: true }),
    )
    const entries = shown.slice(0, MOST_ENTRIES).map(async ({ name }) => {
      const stats = await fs.lstat(path.join(place, name)).catch(() => undefined)
      return stats
        ? [{ name, folder: stats.isDirectory(), bytes: stats.size, modifiedAt: Math.round(stats.mtimeMs) }]
        : []
    })
    return { entries: (await Promise.all(entries)).flat(), truncated: shown.length > MOST_ENTRIES }
  })
}

/** The file appears only once it is whole. Its folder must exist. */
export function saveFile(
  working: WorkingFolder,
  file: string,
  content: AsyncIterable<Uint8Array>,
  overwrite: boolean,
): Promise<void> {
  const names = namesIn(file)
  const name = names.pop()
  if (name === undefined) throw new Refusal('invalid', 'The file needs a name.')
  return within(working, names, async (place, real) => {
    requireOpen(working, path.join(real, name))
    const [target, draft] = [path.join(place, name), path.join(place, `.upload-${randomUUID()}`)]
    const requireFree = async (): Promise<void> => {
      const old = await fs.lstat(target).catch(() => undefined)
      if (old && !(overwrite && old.isFile())) throw new Refusal('conflict', `${name} is already there.`)
    }
    await requireFree()
    try {
      await pipeline(content, createWriteStream(draft, { flags: 'wx' }))
      await requireFree()
      await fs.rename(draft, target)
    } finally {
      await fs.rm(draft, { force: true })
    }
  })
}

/** A file or a folder that a listing would show. */
export function requireFile(working: WorkingFolder, file: string): Promise<void> {
  const names = namesIn(file)
  const name = names.pop() ?? ''
  return within(working, names, async (place, real) => {
    requireOpen(working, path.join(real, name))
    const stats = await fs.lstat(path.join(place, name)).catch(() => undefined)
    if (!stats || stats.isSymbolicLink())
      throw new Refusal('not-found', `There is no file ${file} in the working folder.`)
  })
}

function namesIn(relative: string): string[] {
  const names = relative === '' ? [] : relative.split('/')
  const odd = (name: string): boolean =>
    /^\.{0,2}$|[\\\p{Cc}]/u.test(name) || (process.platform === 'win32' && name.includes(':'))
  if (names.some(odd))
    throw new Refusal('invalid', 'A path is made of plain names inside the working folder, with no "..".')
  if (names.some((name) => Buffer.byteLength(name) > 255))
    throw new Refusal('invalid', 'A name may have at most 255 bytes.')
  return names
}

/** On Linux, `place` names the open folder itself, so a link that is swapped in after the check leads nowhere else. */
async function within<T>(
  working: WorkingFolder,
  names: string[],
  work: (place: string, real: string) => Promise<T>,
): Promise<T> {
  const root = await fs.realpath(working.root)
  const asked = path.join(root, ...names)
  let handle: fs.FileHandle | undefined
  try {
    if (process.platform === 'linux') handle = await fs.open(asked, constants.O_RDONLY | constants.O_DIRECTORY)
    const place = handle ? `/proc/self/fd/${handle.fd}` : asked
    const real = await fs.realpath(place)
    if (!isInside(real, root)) throw outside()
    requireOpen(working, real)
    return await work(place, real)
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException
    // A link must not tell whether what it points to exists.
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes(code)) throw outside()
    if (['EACCES', 'EPERM', 'EROFS'].includes(code))
      throw new Refusal('forbidden', 'The system does not let Gondola do this there.')
    throw error
  } finally {
    await handle?.close()
  }
}

function requireOpen({ closed }: WorkingFolder, real: string): void {
  if (closed.some((one) => isInside(real, one))) throw outside()
}

function outside(): Refusal {
  return new Refusal(
    'not-found',
    'There is no such folder in the working folder. A link that leads out of it is not followed.',
  )
}
