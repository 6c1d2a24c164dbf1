import type { NoteSummary } from '../../notebook/socket-messages'

export type TreeRow =
  { kind: 'folder'; path: string; depth: number; notes: number } | { kind: 'note'; note: NoteSummary; depth: number }

const byName = new Intl.Collator(undefined, { numeric: true }).compare

/** The notes as the rows of a tree, folders first. What is in a closed folder is left out. */
export function treeRows(notes: readonly NoteSummary[], closed: ReadonlySet<string>, depth = 0): TreeRow[] {
  const folders = new Map<string, NoteSummary[]>()
  const here: TreeRow[] = []
  for (const note of notes.toSorted((a, b) => byName(a.path, b.path))) {
    const parts = note.path.split('/')
    const folder = parts.slice(0, depth + 1).join('/')
    if (parts.length === depth + 1) here.push({ kind: 'note', note, depth })
    else if (!folders.get(folder)?.push(note)) folders.set(folder, [note])
  }
  const folderRows = [...folders].flatMap(([path, inside]): TreeRow[] => [
    { kind: 'folder', path, depth, notes: inside.length },
    ...(closed.has(path) ? [] : treeRows(inside, closed, depth + 1)),
  ])
  return [...folderRows, ...here]
}
