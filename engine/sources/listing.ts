import fs from 'node:fs'
import path from 'node:path'
import { fail } from '../plan/errors'
import { flag } from '../plan/options'
import type { DataFile, Options } from '../plan/source'
import { recoverInterruptedWrite } from './output-folder'

export interface ListedFile extends DataFile {
  /** The `key=value` folders above it, outermost first. */
  readonly folders: readonly string[]
}

const WILDCARD = /[*?[{]/
const DEEPEST = 100

/** Hadoop's globs: `*`, `?`, `[a-c]`, `[^a]` and `{a,b}`. */
function globPattern(glob: string): RegExp {
  let depth = 0
  const source = glob.replace(/\[[!^]?[^\]]+\]|[^\w]/gu, (part) => {
    if (part[0] === '[' && part.length > 1) return part.replace(/^\[!/, '[^').replaceAll('\\', '\\\\')
    if (part === '*' || part === '?') return part === '*' ? '.*' : '.'
    if (part === '{') return (depth++, '(?:')
    if (part === '}' && depth > 0) return (depth--, ')')
    return part === ',' && depth > 0 ? '|' : part.replace(/[\\^$.+()[\]{}|]/, '\\$&')
  })
  try {
    return new RegExp(`^(?:${source})$`, 's')
  } catch {
    return fail('INVALID_GLOB', `'${glob}' is not a valid pattern for file names.`)
  }
}

const statOf = (entry: string): fs.Stats | undefined => (fs.existsSync(entry) ? fs.statSync(entry) : undefined)

/** A name that exists is taken as it is, even if it looks like a pattern. */
function expand(pattern: string, isHidden: (name: string) => boolean): string[] {
  if (fs.existsSync(pattern)) return [pattern]
  if (!WILDCARD.test(pattern)) return []
  const name = path.basename(pattern)
  const matcher = globPattern(name)
  return expand(path.dirname(pattern), isHidden).flatMap((folder) => {
    if (!statOf(folder)?.isDirectory()) return []
    const names = fs.readdirSync(folder).filter((found) => found === name || (matcher.test(found) && !isHidden(found)))
    return names.sort().map((found) => path.join(folder, found))
  })
}

/** The files that paths, folders and globs name. `hadoop` is for `sc.textFile`, which knows no `key=value` folders. */
export function listFiles(paths: readonly string[], { hadoop = false, options = {} as Options } = {}): ListedFile[] {
  const recursive = flag(options, 'recursiveFileLookup')
  const wanted = options.pathglobfilter === undefined ? undefined : globPattern(options.pathglobfilter)
  const isHidden = (name: string): boolean =>
    name.startsWith('.') || name.endsWith('._COPYING_') || (name.startsWith('_') && (hadoop || !name.includes('=')))

  const visit = (entry: string, folders: readonly string[], depth: number): ListedFile[] => {
    const stats = statOf(entry)
    if (stats?.isFile()) {
      const file = { path: entry, size: stats.size, modified: stats.mtimeMs, partition: [], folders }
      return wanted?.test(path.basename(entry)) === false ? [] : [file]
    }
    if (!stats?.isDirectory() || depth > DEEPEST) return []
    return fs
      .readdirSync(entry)
      .sort()
      .flatMap((name) => {
        const inner = path.join(entry, name)
        if (isHidden(name)) return []
        if (recursive || !statOf(inner)?.isDirectory()) return visit(inner, folders, depth + 1)
        return !hadoop && /^[^=]+=/.test(name) ? visit(inner, [...folders, name], depth + 1) : []
      })
  }

  return paths.flatMap((pattern) => {
    if (!fs.existsSync(pattern)) recoverInterruptedWrite(pattern)
    const roots = expand(pattern, isHidden)
    if (roots.length === 0) fail('PATH_NOT_FOUND', `Path does not exist: ${pattern}.`)
    return roots.flatMap((root) => {
      const between = options.basepath === undefined ? [] : path.relative(options.basepath, root).split(path.sep)
      const above = statOf(root)?.isFile() ? between.slice(0, -1) : between
      return visit(
        root,
        above.filter((name) => /^[^=]+=/.test(name)),
        0,
      )
    })
  })
}

/** Whether every file is still as it was when it was listed. */
export function areUnchanged(files: readonly DataFile[]): boolean {
  return files.every((file) => {
    const stats = fs.statSync(file.path, { throwIfNoEntry: false })
    return stats?.size === file.size && stats.mtimeMs === file.modified
  })
}
