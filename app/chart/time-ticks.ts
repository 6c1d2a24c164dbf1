const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000]
const MONTH = 30.44 * DAY

const STEPS = [
  ...[1, 10, 100, 500],
  ...[1, 5, 15, 30].flatMap((count) => [count * SECOND, count * MINUTE]),
  ...[1, 3, 6, 12, 24, 48, 7 * 24, 14 * 24].map((hours) => hours * HOUR),
].sort((a, b) => a - b)
const MONTH_STEPS = [1, 2, 3, 6, ...[1, 2, 5, 10, 20, 50, 100, 500, 2000].map((years) => years * 12)]
/** 5 January 1970, so that weeks start on Mondays. */
const FIRST_MONDAY = 4 * DAY

export interface TimeTicks {
  ticks: number[]
  label: (time: number) => string
}

function labelled(options: Intl.DateTimeFormatOptions): (time: number) => string {
  const format = new Intl.DateTimeFormat('en-US', { timeZone: 'UTC', hourCycle: 'h23', ...options })
  return (time) => format.format(time)
}

/** At most about `most` ticks on round times. A chart's times are clock times read as UTC, and so are these. */
export function timeTicks(from: number, to: number, most: number): TimeTicks {
  const wholeDays = from % DAY === 0 && to % DAY === 0 && to - from !== DAY
  const wanted = Math.max((to - from) / most, wholeDays ? DAY : 0)
  const step = STEPS.find((candidate) => candidate >= wanted)
  if (step === undefined) return monthTicks(from, to, MONTH_STEPS.find((months) => months * MONTH >= wanted) ?? 60_000)

  const ticks: number[] = []
  for (let tick = Math.ceil((from - FIRST_MONDAY) / step) * step + FIRST_MONDAY; tick <= to; tick += step)
    ticks.push(tick)
  const day = labelled({ month: 'short', day: 'numeric' })
  const clock = labelled({
    hour: '2-digit',
    minute: '2-digit',
    second: step < MINUTE ? '2-digit' : undefined,
    fractionalSecondDigits: step < SECOND ? 3 : undefined,
  })
  return { ticks, label: (time) => (time % DAY === 0 ? day(time) : clock(time)) }
}

function monthTicks(from: number, to: number, step: number): TimeTicks {
  const start = new Date(from)
  const startOf = (month: number): number => new Date(0).setUTCFullYear(0, month, 1)
  const ticks: number[] = []
  for (let month = Math.floor((start.getUTCFullYear() * 12) / step) * step; startOf(month) <= to; month += step) {
    if (startOf(month) >= from) ticks.push(startOf(month))
  }
  return { ticks, label: labelled({ year: 'numeric', month: step < 12 ? 'short' : undefined }) }
}
