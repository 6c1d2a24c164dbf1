import { useEffect, useRef, useState, type ReactNode } from 'react'
import { tokenValue, useTheme, type Theme } from '../ui/theme'

const TALLEST = 4000

function baseStyle(theme: Theme): string {
  return `html { color-scheme: ${theme}; overflow-x: auto }
    body { display: flow-root; margin: 0; font: 14px/1.6 system-ui, sans-serif; color: ${tokenValue('ink')} }
    a { color: ${tokenValue('accent')} } img { max-width: 100% }
    table { border-collapse: collapse } td, th { border: 1px solid ${tokenValue('line')}; padding: 2px 8px }`
}

/** HTML that a paragraph made. It may run scripts, but in a frame with no origin, where they reach nothing of ours. */
export function HtmlFrame({ html }: { html: string }): ReactNode {
  const frame = useRef<HTMLIFrameElement>(null)
  const [height, setHeight] = useState(24)
  const theme = useTheme()

  useEffect(() => {
    const receive = ({ source, data }: MessageEvent): void => {
      if (source !== frame.current?.contentWindow) return
      if (Number.isFinite(data?.height)) setHeight(Math.min(TALLEST, Math.ceil(data.height)))
      const clicked = document.activeElement === frame.current && navigator.userActivation?.isActive
      if (clicked && /^https?:\/\//.test(data?.link)) open(data.link, '_blank', 'noreferrer')
    }
    addEventListener('message', receive)
    return () => removeEventListener('message', receive)
  }, [])

  return (
    <iframe
      key={theme + html}
      ref={frame}
      title="HTML output"
      src="/frame.html"
      sandbox="allow-scripts"
      onLoad={({ currentTarget }) => currentTarget.contentWindow?.postMessage({ html, style: baseStyle(theme) }, '*')}
      className="w-full"
      style={{ height }}
    />
  )
}
