import type { Dialect } from '../../functions/core/entry'
import { foldConstants } from '../../functions/evaluate'
import type { Plan } from '../../plan/plan'
import { mapExpressions, transformUp } from '../../plan/plan-walk'
import { extractEvaluations } from './evaluations'
import { pushFilters } from './filters'
import { pruneColumns } from './pruning'
import { collapseProjects, combineLimits, localValues, removeAliases, removeEmptyProject, type Rule } from './simplify'
import { isolateJoinSubqueries } from './join-subqueries'

const inTurn = (plan: Plan, ...rules: readonly Rule[]): Plan =>
  transformUp(plan, (node) => rules.reduce((next, rule) => rule(next), node))

/** The plan that runs. DuckDB optimizes its part again, so these rules are those that the other parts need. */
export function optimize(analyzed: Plan, dialect: Dialect): Plan {
  const fold: Rule = (node) => mapExpressions(node, (expression) => foldConstants(expression, dialect))
  const simple = inTurn(analyzed, removeAliases, collapseProjects, fold, localValues, combineLimits, pushFilters)
  const runnable = extractEvaluations(isolateJoinSubqueries(simple))
  return inTurn(pruneColumns(runnable), collapseProjects, removeEmptyProject, combineLimits)
}
