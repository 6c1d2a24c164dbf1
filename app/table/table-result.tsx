import {
  ChartArea,
  ChartColumn,
  ChartNoAxesColumn,
  ChartLine,
  ChartPie,
  ChartScatter,
  Hash,
  Table2,
  Workflow,
} from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { ChartKind, ChartSettings } from '../../notebook/chart'
import type { TableOutput } from '../../notebook/table'
import { withKind } from '../chart/chart-choice'
import { useChart } from '../chart/use-chart'
import type { ResultAccess } from '../outputs/result-access'
import { AskedPlan } from '../plan/plan-view'
import { IconButton } from '../ui/button'
import { onDemand } from '../ui/on-demand'
import { TableView } from './table-view'

const ChartView = onDemand(
  () => import('../chart/chart-view').then((module) => module.ChartView),
  <div className="h-86" />,
)

const KINDS = {
  table: { label: 'Table', icon: Table2 },
  bar: { label: 'Bar chart', icon: ChartColumn },
  line: { label: 'Line chart', icon: ChartLine },
  area: { label: 'Area chart', icon: ChartArea },
  pie: { label: 'Pie chart', icon: ChartPie },
  scatter: { label: 'Scatter plot', icon: ChartScatter },
  histogram: { label: 'Histogram', icon: ChartNoAxesColumn },
  number: { label: 'Big number', icon: Hash },
} satisfies Record<ChartKind, unknown>

interface TableResultProps {
  table: TableOutput
  /** The chart settings that the note holds for this table. */
  saved?: ChartSettings
  access?: ResultAccess
}

/** A result with rows, shown as a table or as a chart. */
export function TableResult({ table, saved, access }: TableResultProps): ReactNode {
  const chart = useChart(table, saved, access)
  const [showPlan, setShowPlan] = useState(false)
  const { kind } = chart.settings
  const kinds = (
    <div role="group" aria-label="Show as" className="revealed mr-auto flex">
      {Object.entries(KINDS).map(([name, look]) => (
        <IconButton
          key={name}
          {...look}
          aria-pressed={name === kind}
          onClick={() => chart.change(withKind(chart.settings, name as ChartKind, table))}
        />
      ))}
    </div>
  )
  const plan = access?.kernel && (
    <IconButton icon={Workflow} label="Plan" aria-pressed={showPlan} onClick={() => setShowPlan(!showPlan)} />
  )
  return (
    <div className="grid grid-cols-1 gap-1.5">
      <div className="grid grid-cols-[auto_minmax(0,1fr)] gap-y-1.5">
        {kinds}
        {kind === 'table' ? (
          <TableView key={JSON.stringify(table.columns)} table={table} access={access} tools={plan} />
        ) : (
          <ChartView chart={chart} table={table} onRun={access?.run} tools={plan} />
        )}
      </div>
      {showPlan && access?.kernel && <AskedPlan ask={access.kernel.plan} />}
    </div>
  )
}
