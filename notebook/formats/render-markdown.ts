import rehypeKatex from 'rehype-katex'
import rehypeStringify from 'rehype-stringify'
import remarkParse from 'remark-parse'
import remarkRehype from 'remark-rehype'
import { unified } from 'unified'
import { REHYPE_PLUGINS, REMARK_PLUGINS } from '../markdown-plugins'

const processor = unified()
  .use(remarkParse)
  .use(REMARK_PLUGINS)
  .use(remarkRehype, { allowDangerousHtml: true })
  .use(REHYPE_PLUGINS)
  // MathML needs no fonts or styles, so an exported file stands alone.
  .use(rehypeKatex, { output: 'mathml', strict: 'ignore' })
  .use(rehypeStringify)

/** Sanitized HTML, for files and REST. */
export function renderMarkdown(source: string): string {
  return String(processor.processSync(source))
}
