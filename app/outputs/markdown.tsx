import 'katex/dist/katex.min.css'
import { memo, type ReactNode } from 'react'
import ReactMarkdown, { type Components } from 'react-markdown'
import rehypeKatex from 'rehype-katex'
import { REHYPE_PLUGINS, REMARK_PLUGINS } from '../../notebook/markdown-plugins'
import { HighlightedCode } from './highlighted-code'

const components: Components = {
  a: ({ node, href, ...rest }) => (
    <a href={href} target={href?.startsWith('#') ? undefined : '_blank'} rel="noreferrer" {...rest} />
  ),
  code: ({ className, children }) => {
    const grammar = /language-(\w+)/.exec(className ?? '')?.[1]
    return grammar ? <HighlightedCode grammar={grammar} code={String(children ?? '')} /> : <code>{children}</code>
  },
  // The page loads nothing from other servers, so a picture on one becomes a link to it.
  img: ({ node, src, alt = '', ...rest }) =>
    String(src).startsWith('data:') ? (
      <img src={src} alt={alt} {...rest} />
    ) : (
      <a href={String(src)} target="_blank" rel="noreferrer">
        Picture: {alt || String(src)}
      </a>
    ),
  input: ({ node, ...rest }) => <input aria-label="Done" {...rest} />,
}

const alreadySanitized = (url: string): string => url

export const Markdown = memo(function Markdown({ source }: { source: string }): ReactNode {
  return (
    <div className="prose min-w-0">
      <ReactMarkdown
        remarkPlugins={REMARK_PLUGINS}
        rehypePlugins={[...REHYPE_PLUGINS, [rehypeKatex, { strict: 'ignore' }]]}
        components={components}
        urlTransform={alreadySanitized}
      >
        {source}
      </ReactMarkdown>
    </div>
  )
})
