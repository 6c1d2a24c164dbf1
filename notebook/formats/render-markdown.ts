import rehypeKatex from 'rehype-katex'
import rehypeSanitize from 'rehype-sanitize'
import rehypeStringify from 'rehype-stringify'
import remarkGfm from 'remark-gfm'
import remarkMath from 'remark-math'
import remarkParse from 'remark-parse'
import remarkRehype from 'remark-rehype'
import { unified } from 'unified'

const processor = unified()
  .use(remarkParse)
  .use(remarkGfm)
  .use(remarkMath)
  .use(remarkRehype)
  .use(rehypeSanitize)
  // MathML needs no fonts or styles, so an exported file stands alone.
  .use(rehypeKatex, { output: 'mathml', strict: 'ignore' })
  .use(rehypeStringify)

/** Sanitized HTML, for files and REST. */
export function renderMarkdown(source: string): string {
  return String(processor.processSync(source))
}
