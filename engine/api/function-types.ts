// Made from the function table by `npx vitest run -u generated`.
import type { Column, ColumnOrName, ColumnOrValue } from './column'

export interface TableFunctions {
  /** The value without its sign. */
  abs(value: ColumnOrValue): Column
  /** The inverse cosine, in radians. */
  acos(x: ColumnOrValue): Column
  /** The inverse hyperbolic cosine. */
  acosh(x: ColumnOrValue): Column
  /** Folds the elements into one value, from a first one, and may pass the result through a last function. */
  aggregate(
    array: ColumnOrName,
    initial: ColumnOrValue,
    merge: (...values: Column[]) => ColumnOrValue,
    finish?: (...values: Column[]) => ColumnOrValue,
  ): Column
  /** Whether both are true. */
  and(left: ColumnOrValue, right: ColumnOrValue): Column
  /** Whether any value is true. */
  any(value: ColumnOrValue): Column
  /** One of the values, or one that is not NULL. */
  any_value(value: ColumnOrValue, ignoreNulls?: ColumnOrValue): Column
  /** The first value that reaches a place from 0 to 1, or each of an array of places. It is exact at any accuracy. */
  approx_percentile(value: ColumnOrValue, percentage: ColumnOrValue, accuracy?: ColumnOrValue): Column
  /** An array of the values. */
  array(...values: (ColumnOrValue | Column[])[]): Column
  /** The values that are not NULL, as an array. */
  array_agg(value: ColumnOrValue): Column
  /** The array with a value added at its end. */
  array_append(array: ColumnOrName, value: ColumnOrValue): Column
  /** The array without its NULLs. */
  array_compact(array: ColumnOrName): Column
  /** Whether the array has the value. NULL if it has not, but has a NULL. */
  array_contains(array: ColumnOrName, value: ColumnOrValue): Column
  /** The array with each element once. */
  array_distinct(array: ColumnOrName): Column
  /** The elements that only the first array has, each once. */
  array_except(left: ColumnOrName, right: ColumnOrName): Column
  /** The array with a value put at a place, counted from 1 or back from -1. A gap is filled with NULL. */
  array_insert(array: ColumnOrName, place: ColumnOrValue, value: ColumnOrValue): Column
  /** The elements of both arrays, each once. */
  array_intersect(left: ColumnOrName, right: ColumnOrName): Column
  /** The strings joined by a delimiter. NULLs are skipped, or replaced. */
  array_join(array: ColumnOrName, delimiter: ColumnOrValue, nullReplacement?: ColumnOrValue): Column
  /** The greatest element. */
  array_max(array: ColumnOrName): Column
  /** The least element. */
  array_min(array: ColumnOrName): Column
  /** Where the value first stands, from 1, or 0. */
  array_position(array: ColumnOrName, value: ColumnOrValue): Column
  /** The array with a value added at its start. */
  array_prepend(array: ColumnOrName, value: ColumnOrValue): Column
  /** The array without the elements that equal the value. */
  array_remove(array: ColumnOrName, value: ColumnOrValue): Column
  /** An array that has the value some number of times. */
  array_repeat(value: ColumnOrValue, count: ColumnOrValue): Column
  /** The number of elements. */
  array_size(array: ColumnOrName): Column
  /** The array sorted upwards with NULL last, or by a function that compares two elements. */
  array_sort(array: ColumnOrName, compare?: (...values: Column[]) => ColumnOrValue): Column
  /** The elements of either array, each once. */
  array_union(left: ColumnOrName, right: ColumnOrName): Column
  /** Whether the arrays share an element. NULL if they do not, but have elements and a NULL. */
  arrays_overlap(left: ColumnOrName, right: ColumnOrName): Column
  /** An array of structs, each with the arrays' elements at one place. */
  arrays_zip(...arrays: (ColumnOrValue | Column[])[]): Column
  /** The inverse sine, in radians. */
  asin(x: ColumnOrValue): Column
  /** The inverse hyperbolic sine. */
  asinh(x: ColumnOrValue): Column
  /** The inverse tangent, in radians. */
  atan(x: ColumnOrValue): Column
  /** The angle of the point (x, y), in radians. */
  atan2(y: ColumnOrValue, x: ColumnOrValue): Column
  /** The inverse hyperbolic tangent. */
  atanh(x: ColumnOrValue): Column
  /** The mean. */
  avg(value: ColumnOrValue): Column
  /** Whether the value is from the lower bound up to the upper one, both included. */
  between(value: ColumnOrValue, lower: ColumnOrValue, upper: ColumnOrValue): Column
  /** The binary digits of a number. */
  bin(n: ColumnOrValue): Column
  /** The bits that all the values have. */
  bit_and(value: ColumnOrValue): Column
  /** How many bits are set, with the value taken as 64 bits. */
  bit_count(value: ColumnOrValue): Column
  /** The bit at a place, counted from 0 at the right. */
  bit_get(value: ColumnOrValue, place: ColumnOrValue): Column
  /** The bits that any value has. */
  bit_or(value: ColumnOrValue): Column
  /** The bits that an odd number of the values have. */
  bit_xor(value: ColumnOrValue): Column
  /** The value with every bit flipped. */
  bitwise_not(value: ColumnOrValue): Column
  /** Whether all the values are true. */
  bool_and(value: ColumnOrValue): Column
  /** Whether any value is true. */
  bool_or(value: ColumnOrValue): Column
  /** The value rounded to some decimal places, with halves going to the even digit. */
  bround(value: ColumnOrValue, places?: ColumnOrValue): Column
  /** The number of elements in an array or map. With ANSI off, -1 for NULL. */
  cardinality(collection: ColumnOrName): Column
  /** The cube root. */
  cbrt(x: ColumnOrValue): Column
  /** The value rounded up. */
  ceil(value: ColumnOrValue, places?: ColumnOrValue): Column
  /** The value rounded up. */
  ceiling(value: ColumnOrValue, places?: ColumnOrValue): Column
  /** The first value that is not NULL. */
  coalesce(...values: (ColumnOrValue | Column[])[]): Column
  /** The values that are not NULL, as an array. */
  collect_list(value: ColumnOrValue): Column
  /** The different values that are not NULL, as an array. */
  collect_set(value: ColumnOrValue): Column
  /** A number written in one base, in another. A negative target base gives a signed result. */
  conv(digits: ColumnOrName, fromBase: ColumnOrValue, toBase: ColumnOrValue): Column
  /** Pearson's correlation. */
  corr(y: ColumnOrValue, x: ColumnOrValue): Column
  /** The cosine of an angle in radians. */
  cos(x: ColumnOrValue): Column
  /** The hyperbolic cosine. */
  cosh(x: ColumnOrValue): Column
  /** The cotangent of an angle in radians. */
  cot(x: ColumnOrValue): Column
  /** The number of rows in which none of the values is NULL. `count(*)` counts all rows. */
  count(...values: (ColumnOrValue | Column[])[]): Column
  /** The number of rows in which the condition is true. */
  count_if(condition: ColumnOrValue): Column
  /** The population covariance. */
  covar_pop(y: ColumnOrValue, x: ColumnOrValue): Column
  /** The sample covariance. */
  covar_samp(y: ColumnOrValue, x: ColumnOrValue): Column
  /** A map of keys and values, in turn. */
  create_map(...keysAndValues: (ColumnOrValue | Column[])[]): Column
  /** The cosecant of an angle in radians. */
  csc(x: ColumnOrValue): Column
  /** The share of the rows that come before this one or tie with it. */
  cume_dist(): Column
  /** An angle in radians, as degrees. */
  degrees(x: ColumnOrValue): Column
  /** The row's rank, with no gaps. */
  dense_rank(): Column
  /** The whole part of the quotient. */
  div(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The struct without a field. */
  drop_field(struct: ColumnOrName, name: ColumnOrValue): Column
  /** Euler's number. */
  e(): Column
  /** An array's element, counted from 1 or back from -1, or a map's value. */
  element_at(collection: ColumnOrName, key: ColumnOrValue): Column
  /** Whether the two are equal, where NULL equals NULL. */
  equal_null(left: ColumnOrValue, right: ColumnOrValue): Column
  /** Whether all the values are true. */
  every(value: ColumnOrValue): Column
  /** Whether a function is true for any element. */
  exists(array: ColumnOrName, test: (...values: Column[]) => ColumnOrValue): Column
  /** e to this power. */
  exp(x: ColumnOrValue): Column
  /** A row for each element of an array, or entry of a map. */
  explode(collection: ColumnOrName): Column
  /** A row for each element of an array, or entry of a map. An empty or NULL one makes a row of NULLs. */
  explode_outer(collection: ColumnOrName): Column
  /** e to this power, less 1. */
  expm1(x: ColumnOrValue): Column
  /** The factorial of a number from 0 to 20, and otherwise NULL. */
  factorial(n: ColumnOrValue): Column
  /** The elements for which a function is true. */
  filter(array: ColumnOrName, test: (...values: Column[]) => ColumnOrValue): Column
  /** The first value, or the first that is not NULL. */
  first(value: ColumnOrValue, ignoreNulls?: ColumnOrValue): Column
  /** The first value, or the first that is not NULL. */
  first_value(value: ColumnOrValue, ignoreNulls?: ColumnOrValue): Column
  /** The elements of an array's arrays, or NULL if one of them is NULL. */
  flatten(arrays: ColumnOrName): Column
  /** The value rounded down. */
  floor(value: ColumnOrValue, places?: ColumnOrValue): Column
  /** Whether a function is true for every element. */
  forall(array: ColumnOrName, test: (...values: Column[]) => ColumnOrValue): Column
  /** The element at an index from 0, or NULL if there is none. */
  get(array: ColumnOrName, index: ColumnOrValue): Column
  /** The bit at a place, counted from 0 at the right. */
  getbit(value: ColumnOrValue, place: ColumnOrValue): Column
  /** The largest of the values that are not NULL. */
  greatest(...values: (ColumnOrValue | Column[])[]): Column
  /** In a ROLLUP, CUBE or GROUPING SETS, 1 where this key is totalled over, and otherwise 0. */
  grouping(key: ColumnOrValue): Column
  /** The `grouping` of each key, as the bits of one number. */
  grouping_id(...keys: (ColumnOrValue | Column[])[]): Column
  /** The hexadecimal digits of a number, of bytes or of a string. */
  hex(value: ColumnOrName): Column
  /** The centres `x` and the heights `y` of at most this many uneven bins. */
  histogram_numeric(value: ColumnOrValue, bins: ColumnOrValue): Column
  /** The square root of the sum of two squares. */
  hypot(a: ColumnOrValue, b: ColumnOrValue): Column
  /** The second argument if the first is true, and otherwise the third. */
  if(condition: ColumnOrValue, then: ColumnOrValue, otherwise: ColumnOrValue): Column
  /** The first value, or the second if the first is NULL. */
  ifnull(value: ColumnOrValue, otherwise: ColumnOrValue): Column
  /** Whether the value equals any of the others. */
  in(value: ColumnOrValue, ...others: (ColumnOrValue | Column[])[]): Column
  /** A row for each struct in an array. */
  inline(input: ColumnOrName): Column
  /** A row for each struct in an array. An empty or NULL one makes a row of NULLs. */
  inline_outer(input: ColumnOrName): Column
  /** Whether the value is NaN. */
  isnan(value: ColumnOrValue): Column
  /** Whether the value is not NULL. */
  isnotnull(value: ColumnOrValue): Column
  /** Whether the value is NULL. */
  isnull(value: ColumnOrValue): Column
  /** The excess kurtosis. */
  kurtosis(value: ColumnOrValue): Column
  /** The value some rows before this one, or a default. */
  lag(value: ColumnOrValue, offset?: ColumnOrValue, otherwise?: ColumnOrValue): Column
  /** The last value, or the last that is not NULL. */
  last(value: ColumnOrValue, ignoreNulls?: ColumnOrValue): Column
  /** The last value, or the last that is not NULL. */
  last_value(value: ColumnOrValue, ignoreNulls?: ColumnOrValue): Column
  /** The value some rows after this one, or a default. */
  lead(value: ColumnOrValue, offset?: ColumnOrValue, otherwise?: ColumnOrValue): Column
  /** The smallest of the values that are not NULL. */
  least(...values: (ColumnOrValue | Column[])[]): Column
  /** The values that are not NULL, joined by a delimiter. */
  listagg(value: ColumnOrName, delimiter?: ColumnOrValue): Column
  /** The natural logarithm, or NULL from 0 down. */
  ln(x: ColumnOrValue): Column
  /** The logarithm of the last argument to the base before it, or to e. */
  log(base: ColumnOrValue, x?: ColumnOrValue): Column
  /** The logarithm to base 10, or NULL from 0 down. */
  log10(x: ColumnOrValue): Column
  /** The natural logarithm of 1 plus the value. */
  log1p(x: ColumnOrValue): Column
  /** The logarithm to base 2, or NULL from 0 down. */
  log2(x: ColumnOrValue): Column
  /** A map of keys and values, in turn. */
  map(...keysAndValues: (ColumnOrValue | Column[])[]): Column
  /** The entries of all the maps. */
  map_concat(...maps: (ColumnOrValue | Column[])[]): Column
  /** Whether the map has the key. */
  map_contains_key(map: ColumnOrName, key: ColumnOrValue): Column
  /** The entries, as an array of structs of `key` and `value`. */
  map_entries(map: ColumnOrName): Column
  /** The entries for which a function of the key and the value is true. */
  map_filter(map: ColumnOrName, test: (...values: Column[]) => ColumnOrValue): Column
  /** A map of an array of keys and one of values. */
  map_from_arrays(keys: ColumnOrName, values: ColumnOrName): Column
  /** A map of an array of structs, each a key and a value. */
  map_from_entries(entries: ColumnOrName): Column
  /** The keys, as an array. */
  map_keys(map: ColumnOrName): Column
  /** The values, as an array. */
  map_values(map: ColumnOrName): Column
  /** For each key of either map, what a function makes of the key and the two values. */
  map_zip_with(left: ColumnOrName, right: ColumnOrName, merge: (...values: Column[]) => ColumnOrValue): Column
  /** The greatest value. */
  max(value: ColumnOrValue): Column
  /** The value in the row with the greatest key. */
  max_by(value: ColumnOrValue, key: ColumnOrValue): Column
  /** The mean. */
  mean(value: ColumnOrValue): Column
  /** The middle value, or the mean of the two middle ones. */
  median(value: ColumnOrValue): Column
  /** The least value. */
  min(value: ColumnOrValue): Column
  /** The value in the row with the least key. */
  min_by(value: ColumnOrValue, key: ColumnOrValue): Column
  /** The remainder, with the sign of the first argument. */
  mod(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The most frequent value. Of several, the least, or the first in the order of WITHIN GROUP. */
  mode(value?: ColumnOrValue, deterministic?: ColumnOrValue): Column
  /** A struct of names and values, in turn. */
  named_struct(...namesAndValues: (ColumnOrValue | Column[])[]): Column
  /** The first value, or the second if the first is NaN. */
  nanvl(value: ColumnOrValue, otherwise: ColumnOrValue): Column
  /** The value with its sign changed. */
  negative(value: ColumnOrValue): Column
  /** The opposite of a boolean. */
  not(value: ColumnOrValue): Column
  /** The value in the frame's row at this place, from 1. */
  nth_value(value: ColumnOrValue, place: ColumnOrValue): Column
  /** Which of some equal buckets the row is in, from 1. */
  ntile(buckets?: ColumnOrValue): Column
  /** The first value, or NULL if it equals the second. */
  nullif(value: ColumnOrValue, other: ColumnOrValue): Column
  /** The value, or NULL if it is 0. */
  nullifzero(value: ColumnOrValue): Column
  /** The first value, or the second if the first is NULL. */
  nvl(value: ColumnOrValue, otherwise: ColumnOrValue): Column
  /** The second argument if the first is not NULL, and otherwise the third. */
  nvl2(value: ColumnOrValue, then: ColumnOrValue, otherwise: ColumnOrValue): Column
  /** Whether either is true. */
  or(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The row's rank, scaled to run from 0 to 1. */
  percent_rank(): Column
  /** The exact value at a place from 0 to 1, or at each of an array of places, found between its neighbours. */
  percentile(value: ColumnOrValue, percentage: ColumnOrValue, frequency?: ColumnOrValue): Column
  /** The first value that reaches a place from 0 to 1, or each of an array of places. It is exact at any accuracy. */
  percentile_approx(value: ColumnOrValue, percentage: ColumnOrValue, accuracy?: ColumnOrValue): Column
  /** The value at a place from 0 to 1 in the order of WITHIN GROUP, found between its neighbours. */
  percentile_cont(percentage: ColumnOrValue): Column
  /** The first value, in the order of WITHIN GROUP, that reaches a place from 0 to 1. */
  percentile_disc(percentage: ColumnOrValue): Column
  /** The number π. */
  pi(): Column
  /** The remainder, made positive by adding the divisor. */
  pmod(left: ColumnOrValue, right: ColumnOrValue): Column
  /** A row for each element or entry, with its place from 0. */
  posexplode(collection: ColumnOrName): Column
  /** A row for each element or entry, with its place from 0. An empty or NULL one makes a row of NULLs. */
  posexplode_outer(collection: ColumnOrName): Column
  /** The value itself. */
  positive(value: ColumnOrValue): Column
  /** The base raised to the exponent. */
  pow(base: ColumnOrValue, exponent: ColumnOrValue): Column
  /** The base raised to the exponent. */
  power(base: ColumnOrValue, exponent: ColumnOrValue): Column
  /** The product. */
  product(value: ColumnOrValue): Column
  /** An angle in degrees, as radians. */
  radians(x: ColumnOrValue): Column
  /** A random number from 0 up to 1. A seed makes it repeatable. */
  rand(seed?: ColumnOrValue): Column
  /** A random number from the standard normal distribution. */
  randn(seed?: ColumnOrValue): Column
  /** A random number from 0 up to 1. A seed makes it repeatable. */
  random(seed?: ColumnOrValue): Column
  /** The row's rank, with a gap after each tie. */
  rank(): Column
  /** Folds the elements into one value, from a first one, and may pass the result through a last function. */
  reduce(
    array: ColumnOrName,
    initial: ColumnOrValue,
    merge: (...values: Column[]) => ColumnOrValue,
    finish?: (...values: Column[]) => ColumnOrValue,
  ): Column
  /** The mean of x, over the pairs with no NULL. */
  regr_avgx(y: ColumnOrValue, x: ColumnOrValue): Column
  /** The mean of y, over the pairs with no NULL. */
  regr_avgy(y: ColumnOrValue, x: ColumnOrValue): Column
  /** The number of pairs with no NULL. */
  regr_count(y: ColumnOrValue, x: ColumnOrValue): Column
  /** Where the least-squares line crosses the y axis. */
  regr_intercept(y: ColumnOrValue, x: ColumnOrValue): Column
  /** How much of the variance of y the least-squares line explains. */
  regr_r2(y: ColumnOrValue, x: ColumnOrValue): Column
  /** The slope of the least-squares line. */
  regr_slope(y: ColumnOrValue, x: ColumnOrValue): Column
  /** The sum of the squared deviations of x. */
  regr_sxx(y: ColumnOrValue, x: ColumnOrValue): Column
  /** The sum of the products of the deviations. */
  regr_sxy(y: ColumnOrValue, x: ColumnOrValue): Column
  /** The sum of the squared deviations of y. */
  regr_syy(y: ColumnOrValue, x: ColumnOrValue): Column
  /** The nearest whole number, with halves going to the even one. */
  rint(x: ColumnOrValue): Column
  /** The value rounded to some decimal places, with halves going away from 0. */
  round(value: ColumnOrValue, places?: ColumnOrValue): Column
  /** The row's number in its partition, from 1. */
  row_number(): Column
  /** The secant of an angle in radians. */
  sec(x: ColumnOrValue): Column
  /** The numbers, dates or timestamps from one to another, both included, by a step. */
  sequence(start: ColumnOrValue, stop: ColumnOrValue, step?: ColumnOrValue): Column
  /** The bits moved to the left. */
  shiftleft(value: ColumnOrValue, bits: ColumnOrValue): Column
  /** The bits moved to the right, keeping the sign. */
  shiftright(value: ColumnOrValue, bits: ColumnOrValue): Column
  /** The bits moved to the right, with zeros coming in. */
  shiftrightunsigned(value: ColumnOrValue, bits: ColumnOrValue): Column
  /** The array in a random order. */
  shuffle(array: ColumnOrName): Column
  /** -1, 0 or 1, as the value is below, at or above 0. */
  sign(x: ColumnOrValue): Column
  /** -1, 0 or 1, as the value is below, at or above 0. */
  signum(x: ColumnOrValue): Column
  /** The sine of an angle in radians. */
  sin(x: ColumnOrValue): Column
  /** The hyperbolic sine. */
  sinh(x: ColumnOrValue): Column
  /** The number of elements in an array or map. With ANSI off, -1 for NULL. */
  size(collection: ColumnOrName): Column
  /** The skewness. */
  skewness(value: ColumnOrValue): Column
  /** Some elements from a place, counted from 1 or back from -1. */
  slice(array: ColumnOrName, start: ColumnOrValue, length: ColumnOrValue): Column
  /** Whether any value is true. */
  some(value: ColumnOrValue): Column
  /** The array sorted upwards with NULL first, or downwards with NULL last. */
  sort_array(array: ColumnOrName, ascending?: ColumnOrValue): Column
  /** The square root. */
  sqrt(x: ColumnOrValue): Column
  /** The values, dealt into this many rows. */
  stack(rows: ColumnOrValue, ...values: (ColumnOrValue | Column[])[]): Column
  /** The sample standard deviation. */
  std(value: ColumnOrValue): Column
  /** The sample standard deviation. */
  stddev(value: ColumnOrValue): Column
  /** The population standard deviation. */
  stddev_pop(value: ColumnOrValue): Column
  /** The sample standard deviation. */
  stddev_samp(value: ColumnOrValue): Column
  /** The values that are not NULL, joined by a delimiter. */
  string_agg(value: ColumnOrName, delimiter?: ColumnOrValue): Column
  /** A struct of the values, whose fields are named after them. */
  struct(...values: (ColumnOrValue | Column[])[]): Column
  /** The sum. On overflow it fails, unless you set spark.sql.ansi.enabled to false. */
  sum(value: ColumnOrValue): Column
  /** The tangent of an angle in radians. */
  tan(x: ColumnOrValue): Column
  /** The hyperbolic tangent. */
  tanh(x: ColumnOrValue): Column
  /** What a function makes of each element, and of its index if it takes one. */
  transform(array: ColumnOrName, change: (...values: Column[]) => ColumnOrValue): Column
  /** The map with each key replaced by what a function makes of the key and the value. */
  transform_keys(map: ColumnOrName, change: (...values: Column[]) => ColumnOrValue): Column
  /** The map with each value replaced by what a function makes of the key and the value. */
  transform_values(map: ColumnOrName, change: (...values: Column[]) => ColumnOrValue): Column
  /** The sum, or NULL if it overflows. */
  try_add(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The mean, or NULL if it overflows. */
  try_avg(value: ColumnOrValue): Column
  /** The quotient, or NULL if the divisor is 0. */
  try_divide(left: ColumnOrValue, right: ColumnOrValue): Column
  /** Like `element_at`, but NULL for an index outside the array. */
  try_element_at(collection: ColumnOrName, key: ColumnOrValue): Column
  /** The remainder, or NULL if the divisor is 0. */
  try_mod(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The product, or NULL if it overflows. */
  try_multiply(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The difference, or NULL if it overflows. */
  try_subtract(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The sum, or NULL if it overflows. */
  try_sum(value: ColumnOrValue): Column
  /** The bytes that hexadecimal digits spell, or NULL. */
  unhex(digits: ColumnOrName): Column
  /** A random number between two bounds, whole if both are. */
  uniform(min: ColumnOrValue, max: ColumnOrValue, seed?: ColumnOrValue): Column
  /** The population variance. */
  var_pop(value: ColumnOrValue): Column
  /** The sample variance. */
  var_samp(value: ColumnOrValue): Column
  /** The sample variance. */
  variance(value: ColumnOrValue): Column
  /** The value after the first true condition, else the last argument if it stands alone, else NULL. */
  when(...conditionsAndValues: (ColumnOrValue | Column[])[]): Column
  /** Which of several equal buckets between two bounds holds the value, from 1. */
  width_bucket(value: ColumnOrValue, min: ColumnOrValue, max: ColumnOrValue, buckets: ColumnOrValue): Column
  /** The struct with a field added or replaced. */
  with_field(struct: ColumnOrName, name: ColumnOrValue, value: ColumnOrValue): Column
  /** The value, or 0 if it is NULL. */
  zeroifnull(value: ColumnOrValue): Column
  /** What a function makes of the elements of two arrays at each place. The shorter is padded with NULL. */
  zip_with(left: ColumnOrName, right: ColumnOrName, merge: (...values: Column[]) => ColumnOrValue): Column
}
