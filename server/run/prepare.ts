import type { FormScope, FormValues } from '../../notebook/form'
import type { Paragraph } from '../../notebook/note'
import { codeOf, parsePrefix, unknownPrefixMessage, type Language } from '../../notebook/prefix'
import { fillTemplate, type Filled } from '../../notebook/templates/fill'
import { TemplateError } from '../../notebook/templates/parse'

export interface Prepared extends Filled {
  language: Language
  properties: Record<string, string>
}

/** A paragraph's code as its interpreter gets it. */
export function prepare({ text, config }: Paragraph, values: Record<FormScope, FormValues>): Prepared {
  const prefixed = parsePrefix(text, config.scala && text.trim() !== '')
  const { language, properties, fault } = prefixed
  if (language === undefined) throw new TemplateError(unknownPrefixMessage(prefixed.prefix))
  if (fault) throw new TemplateError(fault)
  return { language, properties, ...fillTemplate(codeOf(text, prefixed), language, values) }
}
