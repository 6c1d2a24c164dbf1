// The settings of a note or a paragraph, as `.ipynb` and `.md` files keep them.
import { form, formValue } from '../form'
import { withoutPasswords } from '../form-values'
import { clusterOf, DEFAULT_CONFIG, paragraphConfig, type Note, type Paragraph, type ParagraphDraft } from '../note'
import { fieldsOf, listOf, textOf, valid, validEntries, type Fields } from './fields'

type Forms = Pick<Note, 'forms' | 'params'>

function formSettings({ forms, params }: Forms): Fields {
  return { ...(forms.length > 0 && { forms }), ...(Object.keys(params).length > 0 && { params }) }
}

function readFormSettings(stored: Fields): Forms {
  const forms = listOf(stored.forms).flatMap((one) => valid(form, one))
  return { forms, params: withoutPasswords(validEntries(formValue, stored.params), forms) }
}

/** A file names the note's cluster, and never has its address. */
export function noteSettings(note: Note): Fields {
  const cluster = clusterOf(note)
  return { ...formSettings(note), ...(cluster && { cluster }) }
}

export function readNoteSettings(stored: Fields): Forms & Pick<Note, 'engine'> {
  return { ...readFormSettings(stored), engine: readCluster(stored.cluster) }
}

export function readCluster(stored: unknown): string | undefined {
  return textOf(stored).replace(/\p{C}/gu, '').trim().slice(0, 200) || undefined
}

/** Only what differs from the defaults. */
export function paragraphSettings(paragraph: Paragraph): Fields {
  const defaults: Fields = { ...DEFAULT_CONFIG, showTitle: paragraph.title !== '' }
  const changed = Object.entries(paragraph.config).filter(
    ([key, value]) => JSON.stringify(value) !== JSON.stringify(defaults[key]),
  )
  return {
    ...(paragraph.title && { title: paragraph.title }),
    ...Object.fromEntries(changed),
    ...formSettings(paragraph),
  }
}

export function readParagraphSettings(value: unknown): ParagraphDraft {
  const stored = fieldsOf(value)
  const title = textOf(stored.title)
  const config = Object.entries(paragraphConfig.shape).flatMap(([key, schema]) =>
    valid<unknown>(schema, stored[key]).map((setting) => [key, setting]),
  )
  return { title, config: { showTitle: title !== '', ...Object.fromEntries(config) }, ...readFormSettings(stored) }
}
