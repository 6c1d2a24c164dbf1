import type { Note } from '../note'
import type { NoteFormat } from './format'
import { jupyterNotebook } from './jupyter-write'
import { writeMarkdownFile } from './markdown-file'
import { writeReport } from './report'
import { zeppelinNote } from './zeppelin-write'

/** `code` is for the HTML report, which can leave it out. */
export function writeNote(note: Note, format: NoteFormat, { code = true } = {}): string {
  switch (format) {
    case 'zpln':
      return `${JSON.stringify(zeppelinNote(note), null, 2)}\n`
    case 'ipynb':
      return `${JSON.stringify(jupyterNotebook(note), null, 1)}\n`
    case 'md':
      return writeMarkdownFile(note)
    case 'html':
      return writeReport(note, code)
  }
}
