import type { Nodes, Root } from 'mdast'
import rehypeRaw from 'rehype-raw'
import rehypeSanitize, { defaultSchema } from 'rehype-sanitize'
import remarkGfm from 'remark-gfm'
import remarkMath from 'remark-math'
import type { Plugin, PluggableList } from 'unified'

/** Pandoc's rule: `$…$` is not maths if a space comes before its end or a digit after, as in "$5 and $10". */
const remarkPrices: Plugin<[], Root> = () => (root, file) => {
  const source = String(file)
  const visit = (node: Nodes): void => {
    if (!('children' in node)) return
    node.children.forEach((child, index) => {
      if (child.type !== 'inlineMath') return visit(child)
      const { start, end } = child.position!
      const value = source.slice(start.offset, end.offset)
      const isPrice = !value.startsWith('$$') && (/\s\$$/.test(value) || /\d/.test(source.charAt(end.offset!)))
      if (isPrice) node.children[index] = { type: 'text', value }
    })
  }
  visit(root)
}

/** How Markdown is read, on the page and in files alike. */
export const REMARK_PLUGINS: PluggableList = [remarkGfm, remarkMath, remarkPrices]

const withInlineImages = { ...defaultSchema, protocols: { ...defaultSchema.protocols, src: ['http', 'https', 'data'] } }

/** HTML in Markdown is kept as far as it is safe. */
export const REHYPE_PLUGINS: PluggableList = [rehypeRaw, [rehypeSanitize, withInlineImages]]
