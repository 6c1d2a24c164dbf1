import { fail, unsupported } from '../plan/errors'
import { findTimeZone } from '../plan/time-zone'

const ANSI = 'spark.sql.ansi.enabled'
const ZONE = 'spark.sql.session.timeZone'

const DEFAULTS = new Map([
  [ANSI, 'true'],
  ['spark.sql.shuffle.partitions', '200'],
  ['spark.sql.files.maxPartitionBytes', '134217728b'],
  ['spark.sql.files.openCostInBytes', '4194304b'],
  ['spark.sql.groupByAliases', 'true'],
  ['spark.sql.groupByOrdinal', 'true'],
  ['spark.sql.orderByOrdinal', 'true'],
  ['spark.sql.pivotMaxValues', '10000'],
  ['spark.sql.sources.default', 'parquet'],
])

/** Settings that change Spark's answers, and that Gondola has only at these values. Ignoring one would be silently wrong. */
export const FIXED_SETTINGS = new Map([
  ['spark.sql.caseSensitive', 'false'],
  ['spark.sql.timestampType', 'timestamp_ltz'],
  ['spark.sql.mapKeyDedupPolicy', 'exception'],
  ['spark.sql.storeAssignmentPolicy', 'ansi'],
  ['spark.sql.decimalOperations.allowPrecisionLoss', 'true'],
  ['spark.sql.parser.escapedStringLiterals', 'false'],
  ['spark.sql.parser.quotedRegexColumnNames', 'false'],
  ['spark.sql.ansi.doubleQuotedIdentifiers', 'false'],
  ['spark.sql.legacy.timeParserPolicy', 'corrected'],
  ['spark.sql.sources.partitionOverwriteMode', 'static'],
])

function check(key: string, value: string): void {
  const usual = DEFAULTS.get(key) ?? ''
  const fixed = FIXED_SETTINGS.get(key)
  if (fixed !== undefined && value.toLowerCase() !== fixed) unsupported(`${key} = ${value}, only ${fixed}`)
  if (key.startsWith('spark.sql.legacy.') && /^true$/i.test(value)) unsupported(`the legacy behaviour of ${key}`)
  if (key === ZONE && !findTimeZone(value)) fail('INVALID_CONF_VALUE.TIME_ZONE', `'${value}' is not a time zone.`)
  if (usual === 'true' && !/^(true|false)$/i.test(value)) {
    fail('INVALID_CONF_VALUE.TYPE_MISMATCH', `${key} must be true or false, not '${value}'.`)
  }
  if (/^\d+$/.test(usual) && !/^[1-9]\d{0,8}$/.test(value)) {
    fail('INVALID_CONF_VALUE.TYPE_MISMATCH', `${key} must be a whole number above 0, not '${value}'.`)
  }
}

/** What `spark.conf` and SET change. */
export class Settings {
  readonly #changed = new Map<string, string>()
  #systemZone?: string

  get ansi(): boolean {
    return this.isOn(ANSI)
  }

  get zone(): string {
    return (
      this.#changed.get(ZONE) ?? (this.#systemZone ??= new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC')
    )
  }

  get changed(): ReadonlyMap<string, string> {
    return this.#changed
  }

  get(key: string): string | undefined {
    return key === ZONE ? this.zone : (this.#changed.get(key) ?? DEFAULTS.get(key) ?? FIXED_SETTINGS.get(key))
  }

  isOn(key: string): boolean {
    return this.get(key)?.toLowerCase() === 'true'
  }

  set(key: string, value: string): void {
    check(key, value)
    this.#changed.set(key, value)
  }

  reset(key?: string): void {
    if (key === undefined) this.#changed.clear()
    else this.#changed.delete(key)
  }
}
