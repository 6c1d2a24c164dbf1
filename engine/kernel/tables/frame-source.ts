import { EDGE_TOLERANCE } from '../../../notebook/bins'
import { KEY_SEPARATOR, NULL_KEY, OTHER_KEY } from '../../../notebook/row-source'
import type { Dimension, Group, Measure, RowSource, Top } from '../../../notebook/row-source'
import type { TextRow } from '../../../notebook/packed-rows'
import type { TableColumn } from '../../../notebook/table'
import type { DataFrame } from '../../api/dataframe'
import { expr } from '../../api/functions'
import { textsOf } from './cells'
import type { Kernel } from '../kernel'
import { columnAt, numberAt, orderedAt, quoted, textAt } from './sql-pieces'

const numberOr = (text: string | null): number | null =>
  text === null || !Number.isFinite(Number(text)) ? null : Number(text)

/** Answers for charts and profiles by aggregating in the engine. The frame's columns are named by position. */
export function frameSource(frame: DataFrame, columns: TableColumn[], kernel: Kernel): RowSource {
  const rowsOf = ({ relation }: DataFrame): TextRow[] => {
    const found = kernel.engine.collect(relation)
    return found.rows.map((row) => textsOf(row, found))
  }
  const number = (place: number): string => numberAt(place, columns[place])
  const ordered = (place: number): string => orderedAt(place, columns[place])

  function keyOf(dimension: Dimension): string {
    if (dimension.kind === 'bins') {
      const { start, width, count } = dimension.bins
      const bin = `floor((${number(dimension.column)} - double('${start}')) / double('${width}') + double('${EDGE_TOLERANCE}'))`
      return `if(${number(dimension.column)} is null, ${quoted(NULL_KEY)}, cast(greatest(0, least(${count - 1}, ${bin})) as string))`
    }
    const labels = dimension.columns.map((place) => `coalesce(${textAt(place)}, ${quoted(NULL_KEY)})`)
    const key = labels.length === 0 ? "''" : `concat(${labels.join(`, ${quoted(KEY_SEPARATOR)}, `)})`
    return dimension.keep
      ? `if(${key} in (${dimension.keep.map(quoted).join(', ')}), ${key}, ${quoted(OTHER_KEY)})`
      : key
  }

  function group(dimensions: Dimension[], measured: number[], top?: Top): Group[] {
    const keys = dimensions.map((_, at) => `k${at}`)
    const inputs = measured.flatMap((place, at) => [
      `if(${columnAt(place)} is not null, 1, null) as p${at}`,
      `${number(place)} as v${at}`,
    ])
    const aggregates = measured.flatMap((_, at) => [
      `count(p${at})`,
      `count(v${at})`,
      `sum(v${at}) as s${at}`,
      `min(v${at})`,
      `max(v${at})`,
    ])
    let groups = frame
      .selectExpr(...dimensions.map((dimension, at) => `${keyOf(dimension)} as ${keys[at]}`), ...inputs)
      .groupBy(...keys)
      .agg(expr('count(1) as size'), ...aggregates.map((text) => expr(text)))
    if (top)
      groups = groups
        .orderBy(expr(top.by === 'rows' ? 'size' : 'abs(coalesce(s0, 0))').desc(), expr('k0'))
        .limit(top.count)
    return rowsOf(groups).map((row) => {
      const [size, ...figures] = row.slice(keys.length).map(numberOr)
      const measures = measured.map((_, at): Measure => {
        const [count, numbers, sum, min, max] = figures.slice(at * 5)
        return { count: count ?? 0, numbers: numbers ?? 0, sum, min, max }
      })
      return { keys: row.slice(0, keys.length).map(String), rows: size ?? 0, measures }
    })
  }

  return {
    columns,
    group,
    summary(place) {
      const [value, finite] = [ordered(place), number(place)]
      const figures = [
        `count(1)`,
        `count(${value})`,
        `count(distinct ${value})`,
        `min(${value})`,
        `max(${value})`,
        `min(${finite})`,
        `max(${finite})`,
      ]
      const [[rows, present, distinct, min, max, low, high]] = rowsOf(frame.selectExpr(...figures))
      const range = low === null || high === null ? undefined : ([Number(low), Number(high)] as [number, number])
      return { rows: Number(rows), nulls: Number(rows) - Number(present), distinct: Number(distinct), min, max, range }
    },
    sample(places, count) {
      const total = Number(frame.count())
      // Every so-manyth row in order of x keeps the shape of the whole, and gives the same picture each time.
      const numbered = frame.selectExpr(
        ...places.map((place, at) => `${ordered(place)} as v${at}`),
        `row_number() over (order by ${places.map(ordered).join(', ')}) - 1 as place`,
      )
      const some = numbered
        .where(`place % ${Math.ceil(total / count) || 1} = 0`)
        .orderBy('place')
        .drop('place')
      return { rows: rowsOf(some), total }
    },
  }
}
