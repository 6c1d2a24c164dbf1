import { Component, memo, useRef, type ReactNode } from 'react'
import type { ChartSettings } from '../../notebook/chart'
import { tableNumber, type Paragraph } from '../../notebook/note'
import type { Output } from '../../notebook/output'
import { PlanView } from '../plan/plan-view'
import { TableResult } from '../table/table-result'
import { Notice } from '../ui/notices'
import { useNearViewport } from '../ui/use-near-viewport'
import { onDemand } from '../ui/on-demand'
import { DataFrameCard } from './dataframe-card'
import { Estimate } from './estimate'
import { HtmlFrame } from './html-frame'
import { Preformatted } from './preformatted'
import { PrintedText } from './printed-text'
import type { ResultAccess } from './result-access'

const Markdown = onDemand(() => import('./markdown').then((module) => module.Markdown))

type AccessTo = (output: Output, index: number) => ResultAccess

/** `accessTo` should keep its identity: then a new output draws only itself. */
export function Outputs({ paragraph, accessTo }: { paragraph: Paragraph; accessTo?: AccessTo }): ReactNode {
  const { outputs, config, startedAt, status } = paragraph
  const charted = Object.keys(config.charts).length > 0
  return (
    <div className="@container grid grid-cols-1 gap-2.5">
      {outputs.map((output, index) => (
        <OneOutput
          key={`${startedAt} ${index}`}
          output={output}
          index={index}
          chart={charted && output.kind === 'table' ? config.charts[tableNumber(outputs, index)] : undefined}
          streaming={status === 'RUNNING' && output.kind === 'text'}
          accessTo={accessTo}
        />
      ))}
    </div>
  )
}

const OneOutput = memo(function OneOutput({
  index,
  accessTo,
  ...props
}: OutputViewProps & { index: number; accessTo?: AccessTo }): ReactNode {
  const { output } = props
  const view = (
    <Contained output={output}>
      <OutputView {...props} access={accessTo?.(output, index)} />
    </Contained>
  )
  if (output.kind === 'table') return <OnceNear height={Math.min(410, 100 + 26 * output.rows.length)}>{view}</OnceNear>
  return output.kind === 'html' ? <OnceNear height={24}>{view}</OnceNear> : view
})

/** Draws a costly output when it first comes near the screen, so that a long note opens at once. */
function OnceNear({ height, children }: { height: number; children: ReactNode }): ReactNode {
  const placeholder = useRef<HTMLDivElement>(null)
  return useNearViewport(placeholder, { once: true }) ? children : <div ref={placeholder} style={{ height }} />
}

interface OutputViewProps {
  output: Output
  chart?: ChartSettings
  streaming: boolean
  access?: ResultAccess
}

function OutputView({ output, chart, streaming, access }: OutputViewProps): ReactNode {
  switch (output.kind) {
    case 'text':
      return <PrintedText output={output} streaming={streaming} />
    case 'warning':
      return <Notice tone="warning">{output.message}</Notice>
    case 'error':
      return (
        <div
          role="alert"
          className="bg-danger-soft text-danger rounded-md px-3 py-2 font-mono text-xs wrap-anywhere whitespace-pre-wrap"
        >
          {output.message}
          {output.line !== undefined && !output.message.includes(`line ${output.line}`) && ` (line ${output.line})`}
          {output.stack && <div className="text-muted mt-1">{output.stack}</div>}
        </div>
      )
    case 'markdown':
      return <Markdown source={output.source} />
    case 'html':
      return <HtmlFrame html={output.html} />
    case 'image':
      // An SVG in an <img> runs no script. Plots are usually drawn for a white page.
      return (
        <img
          alt="Image output"
          src={`data:${output.mime};base64,${output.base64}`}
          className="max-w-full justify-self-start rounded bg-white"
        />
      )
    case 'table':
      return <TableResult table={output} saved={chart} access={access} />
    case 'dataframe':
      return <DataFrameCard columns={output.columns} access={access} />
    case 'plan':
      return <PlanView plan={output} />
    case 'estimate':
      return <Estimate estimate={output} onStop={access?.cancel} />
    case 'foreign':
      return (
        <details className="bg-sunken rounded-md border px-3 py-1.5 text-xs">
          <summary className="text-muted">
            Gondola cannot draw this %{output.type.toLowerCase()} output. It is kept, and exported as it is.
          </summary>
          <Preformatted label="Source of the output" text={output.data} />
        </details>
      )
    default:
      return output satisfies never
  }
}

/** An output that cannot be drawn must not take the note with it. React catches errors only in a class. */
class Contained extends Component<{ output: Output; children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {}

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error }
  }

  override componentDidUpdate({ output }: { output: Output }): void {
    if (this.state.error && output !== this.props.output) this.setState({ error: undefined })
  }

  override render(): ReactNode {
    const { error } = this.state
    return error ? <Notice tone="danger">This output cannot be drawn: {error.message}</Notice> : this.props.children
  }
}
