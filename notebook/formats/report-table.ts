import { cutTableNotice } from '../output-text'
import { cellText, familyOf } from '../cells'
import type { TableOutput } from '../table'
import { markup, type Html } from './html'

export function tableHtml(table: TableOutput): Html {
  const families = table.columns.map(({ type }) => familyOf(type))
  const head = table.columns.map(
    ({ name, type }, at) => markup`<th class="${families[at]}" title="${type}">${name}</th>`,
  )
  const rows = table.rows.map((row) => {
    const cells = row.map(
      (value, at) => markup`<td class="${families[at]}">${cellText(value) ?? markup`<i>NULL</i>`}</td>`,
    )
    return markup`<tr>${cells}</tr>\n`
  })
  const notice = table.truncated && markup`<p class="notice">${cutTableNotice(table)}</p>`
  return markup`<div class="rows" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table></div>${notice}`
}
