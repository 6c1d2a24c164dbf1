import type { ReactNode } from 'react'
import type { OutputOf } from '../../notebook/output'
import { Preformatted } from '../outputs/preformatted'
import { Answered } from '../ui/answered'
import { Tabs } from '../ui/tabs'
import { useAnswer } from '../ui/use-answer'
import { onDemand } from '../ui/on-demand'

export const LazyPlanGraph = onDemand(
  () => import('./plan-graph').then((module) => module.PlanGraph),
  <div className="h-39" />,
)

export function PlanView({ plan }: { plan: OutputOf<'plan'> }): ReactNode {
  const texts = plan.tabs.map(({ title, text }) => [title, <Preformatted key={title} label={title} text={text} />])
  return (
    <Tabs
      label="Plans"
      tabs={{ Graph: plan.graph && <LazyPlanGraph root={plan.graph} />, ...Object.fromEntries(texts) }}
    />
  )
}

export function AskedPlan({ ask }: { ask: () => Promise<OutputOf<'plan'>> }): ReactNode {
  return <Answered answer={useAnswer('plan', ask)}>{(plan) => <PlanView plan={plan} />}</Answered>
}
