import type { Chance } from './chance'

const decimal = (text: string): string => `new Decimal(${BigInt(text.replace('.', ''))}n, 2)`

/** Each column's type, and the source of its values. `quarter` sums exactly in any order. */
const COLUMNS: Record<string, [type: string, values: string[]]> = {
  key: ['int', ['1', '2', '3', '0']],
  small: ['tinyint', ['0', '1', '-1', '7', '127', '-128']],
  whole: ['int', ['0', '1', '-1', '2', '7', '-13', '100', '2147483647', '-2147483648']],
  large: ['bigint', ['0', '1', '-1', '42', '9007199254740993n', '9223372036854775807n', '-9223372036854775808n']],
  real: [
    'double',
    ['0', '-0', '1', '-1.5', '2.5', '0.1', '1e7', '1e-4', '123456.789', '1e19', 'NaN', 'Infinity', '-Infinity'].concat([
      'Number.MAX_VALUE',
      'Number.MIN_VALUE',
    ]),
  ],
  single: ['float', ['0', '1.5', '-2.25', '0.1', '16777217', '3.4e38', 'NaN', '-Infinity']],
  quarter: ['double', ['0.25', '-1.5', '3', '8.75', '3', 'NaN', 'Infinity']],
  money: ['decimal(10,2)', ['0.00', '1.00', '-0.05', '2.50', '12.35', '99999999.99', '-99999999.99'].map(decimal)],
  text: [
    'string',
    ['', ' ', 'a', 'A', 'ab c', ' pad ', 'a,b,,c', '7', '-1.5', '1e3', 'NaN', 'true', 'null', '2024-02-29']
      .concat(['Straße', 'é', '😀x', "it's", '%_', '2147483648'])
      .map((text) => JSON.stringify(text)),
  ],
  flag: ['boolean', ['true', 'false']],
  day: [
    'date',
    ['1970-01-01', '2024-02-29', '2023-12-31', '1900-03-01', '2021-01-03'].map((day) => `new Date('${day}')`),
  ],
  moment: [
    'timestamp',
    ['1970-01-01T00:00:00', '1969-12-31T23:59:59.999', '2024-03-31T01:30:00.5', '2038-01-19T03:14:08'].map(
      (time) => `new Date('${time}Z')`,
    ),
  ],
  list: ['array<int>', ['[]', '[1]', '[3, 1, 2]', '[null]', '[2, null, 2]', '[2147483647, -1]']],
}

/** Source that makes a small DataFrame with NULL, NaN, empty strings and extreme numbers. */
export function awkwardData(chance: Chance): string {
  const row = (): string =>
    `[${Object.values(COLUMNS).map(([, values]) => (chance.oneIn(6) ? 'null' : chance.pick(values)))}]`
  const schema = Object.entries(COLUMNS).map(([name, [type]]) => `${name} ${type}`)
  return `spark.createDataFrame([${Array.from({ length: 6 + chance.below(10) }, row)}], '${schema}')`
}
