import { clusterOf, nameOf, type Note, type Paragraph } from '../note'
import type { Fields } from './fields'
import { writeGraph } from './zeppelin-charts'
import { writeSwitches } from './zeppelin-config'
import { writeForms } from './zeppelin-forms'
import { messagesOf, type Message } from './zeppelin-results'

/** The note as Zeppelin's JSON. */
export function zeppelinNote(note: Note): Fields {
  const { schedule } = note
  return {
    paragraphs: note.paragraphs.map(zeppelinParagraph),
    name: nameOf(note.path),
    id: note.id,
    defaultInterpreterGroup: 'ts',
    noteParams: note.params,
    noteForms: writeForms(note.forms),
    angularObjects: {},
    config: {
      ...(schedule && { cron: schedule.cron, releaseresource: schedule.releaseKernel }),
      gondolaCluster: clusterOf(note),
    },
    info: {},
  }
}

export function zeppelinParagraph(paragraph: Paragraph): Fields {
  const { id, title, text, status, outputs, config } = paragraph
  // A message has no room for types, NULLs or a chart's data, so the output goes beside it. Zeppelin ignores that.
  const msg = outputs.flatMap((output) =>
    messagesOf(output).map((message, at) => {
      if (['text', 'html', 'foreign'].includes(output.kind)) return message
      return { ...message, gondola: at === 0 ? { ...output, handle: undefined } : null }
    }),
  )
  const tables = outputs.filter((output) => output.kind === 'table')
  const places = msg.flatMap(({ type }, place) => (type === 'TABLE' ? [place] : []))
  const charts = Object.entries(config.charts).map(([table, settings]) => [
    places[Number(table)] ?? msg.length + Number(table),
    { graph: writeGraph(settings, tables[Number(table)]?.columns ?? []) },
  ])
  return {
    id,
    jobName: id,
    title: title || undefined,
    text,
    user: paragraph.ranBy,
    status,
    config: { ...writeSwitches(config), results: Object.fromEntries(charts) },
    settings: { params: paragraph.params, forms: writeForms(paragraph.forms) },
    results: status === 'READY' && msg.length === 0 ? undefined : { code: codeOf(paragraph), msg },
    dateStarted: zeppelinDate(paragraph.startedAt),
    dateFinished: zeppelinDate(paragraph.finishedAt),
  }
}

/** What Zeppelin answers when a paragraph has been run. */
export function zeppelinResult(paragraph: Paragraph): { code: string; msg: Message[] } {
  return { code: codeOf(paragraph), msg: paragraph.outputs.flatMap(messagesOf) }
}

/** The only one of Zeppelin's date spellings that has a time zone. */
export function zeppelinDate(time: number | undefined): string | undefined {
  return time === undefined ? undefined : new Date(time).toISOString().replace(/\.\d+Z$/, '+0000')
}

function codeOf({ status }: Paragraph): string {
  return status === 'ERROR' || status === 'ABORT' ? 'ERROR' : 'SUCCESS'
}
