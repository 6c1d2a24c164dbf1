import { outputsOf } from '../directives'
import { createParagraph, type Note, type Paragraph, type Status } from '../note'
import { output, type Output } from '../output'
import { parsePrefix } from '../prefix'
import { parseTableText, tableText } from '../table-text'
import { fieldsOf, FormatError, isFields, listOf, textOf, valid, type Fields } from './fields'
import { readCluster } from './settings'
import { readConfig } from './zeppelin-config'
import { readForms } from './zeppelin-forms'

/** How Zeppelin says, at the end of a table or just after it, that it has left rows out. */
const CUT_NOTICE = /<font color=red>Results are limited by|<strong>Output is truncated<\/strong>/

/** Reads `.zpln` and `note.json`, from Zeppelin 0.5 on. */
export function readZeppelin(file: Fields): Note {
  const group = file.defaultInterpreterGroup
  const scala = group === 'spark' || (group === undefined && 'angularObjects' in file)
  const config = fieldsOf(file.config)
  const cron = textOf(config.cron)
  return {
    id: textOf(file.id),
    path: textOf(file.path) || textOf(file.name),
    paragraphs: listOf(file.paragraphs).map((stored, at) => {
      if (!isFields(stored)) throw new FormatError(`Paragraph ${at + 1} is not a JSON object.`)
      if (typeof (stored.text ?? '') !== 'string')
        throw new FormatError(`The text of paragraph ${at + 1} is not a string.`)
      return readParagraph(stored, scala, group === 'python')
    }),
    ...readForms(file.noteForms, file.noteParams),
    schedule: cron ? { cron, enabled: false, releaseKernel: config.releaseresource === true } : undefined,
    engine: readCluster(config.gondolaCluster),
  }
}

function readParagraph(stored: Fields, scala: boolean, python: boolean): Paragraph {
  const written = textOf(stored.text)
  const bare = written.trim() !== '' && parsePrefix(written).prefix === ''
  const text = python && bare ? `%python\n${written}` : written
  const old = fieldsOf(stored.result)
  const results = isFields(stored.results) ? stored.results : { ...old, msg: [{ type: old.type, data: old.msg }] }
  const messages = listOf(results.msg).map(fieldsOf)
  const types = messages.map(({ type, data }) => (textOf(data) === '' ? 'NULL' : textOf(type) || 'TEXT'))
  const settings = fieldsOf(stored.settings)
  const config = readConfig(fieldsOf(stored.config), types)
  if (scala && bare) config.scala = true

  const outputs = messages.flatMap((message, at) => readMessage(types[at], message, textOf(messages[at + 1]?.data)))
  if (outputs.length === 0 && textOf(stored.errorMessage)) {
    outputs.push({ kind: 'error', message: textOf(stored.errorMessage) })
  }
  return createParagraph({
    id: textOf(stored.id),
    title: textOf(stored.title),
    text,
    config,
    ...readForms(settings.forms, settings.params),
    status: readStatus(stored.status),
    startedAt: readDate(stored.dateStarted),
    finishedAt: readDate(stored.dateFinished),
    outputs,
  })
}

/** Gondola writes the output itself beside a message, and `null` beside one that it added for Zeppelin's sake. */
function readMessage(type: string, message: Fields, following: string): Output[] {
  if (message.gondola === null) return []
  const own = valid(output, message.gondola)
  if (own.length > 0) return own
  const data = textOf(message.data)
  if (type !== 'TABLE') return outputsOf(type, data)
  const table = { ...parseTableText(data), truncated: CUT_NOTICE.test(data.slice(-1000) + following) }
  return [tableText(table) === data ? table : { ...table, source: data }]
}

function readStatus(status: unknown): Status {
  if (status === 'PENDING' || status === 'RUNNING') return 'ABORT'
  return status === 'FINISHED' || status === 'ERROR' || status === 'ABORT' ? status : 'READY'
}

function readDate(date: unknown): number | undefined {
  const time = Date.parse(textOf(date))
  return Number.isNaN(time) ? undefined : time
}
