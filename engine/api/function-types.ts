// Made from the function table by `npx vitest run generated -u`.
import type { Column, ColumnOrName, ColumnOrValue } from './column'
import type { StructType } from './struct-type'

export interface TableFunctions {
  /** The value without its sign. */
  abs(value: ColumnOrValue): Column
  /** The inverse cosine, in radians. */
  acos(x: ColumnOrValue): Column
  /** The inverse hyperbolic cosine. */
  acosh(x: ColumnOrValue): Column
  /** The date some months later. A day that the month lacks becomes its last. */
  add_months(start: ColumnOrValue, months: ColumnOrValue): Column
  /** The bytes that `aes_encrypt` was given. */
  aes_decrypt(
    input: ColumnOrValue,
    key: ColumnOrValue,
    mode?: ColumnOrValue,
    padding?: ColumnOrValue,
    aad?: ColumnOrValue,
  ): Column
  /** The bytes encrypted with AES, in the mode GCM, CBC or ECB. */
  aes_encrypt(
    input: ColumnOrValue,
    key: ColumnOrValue,
    mode?: ColumnOrValue,
    padding?: ColumnOrValue,
    iv?: ColumnOrValue,
    aad?: ColumnOrValue,
  ): Column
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
  /** About how many different values there are, by HyperLogLog, with a relative standard deviation of `rsd`. */
  approx_count_distinct(value: ColumnOrValue, rsd?: ColumnOrValue): Column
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
  /** The code of the first character, or 0. */
  ascii(text: ColumnOrName): Column
  /** The inverse sine, in radians. */
  asin(x: ColumnOrValue): Column
  /** The inverse hyperbolic sine. */
  asinh(x: ColumnOrValue): Column
  /** NULL if the condition is true. Otherwise it fails. */
  assert_true(condition: ColumnOrValue, message?: ColumnOrValue): Column
  /** The inverse tangent, in radians. */
  atan(x: ColumnOrValue): Column
  /** The angle of the point (x, y), in radians. */
  atan2(y: ColumnOrValue, x: ColumnOrValue): Column
  /** The inverse hyperbolic tangent. */
  atanh(x: ColumnOrValue): Column
  /** The mean. */
  avg(value: ColumnOrValue): Column
  /** The bytes in Base64, in lines of 76 characters. */
  base64(bytes: ColumnOrValue): Column
  /** Whether the value is from the lower bound up to the upper one, both included. */
  between(value: ColumnOrValue, lower: ColumnOrValue, upper: ColumnOrValue): Column
  /** The value cast to BIGINT. */
  bigint(value: ColumnOrValue): Column
  /** The binary digits of a number. */
  bin(n: ColumnOrValue): Column
  /** The value cast to BINARY. */
  binary(value: ColumnOrValue): Column
  /** The bits that all the values have. */
  bit_and(value: ColumnOrValue): Column
  /** How many bits are set, with the value taken as 64 bits. */
  bit_count(value: ColumnOrValue): Column
  /** The bit at a place, counted from 0 at the right. */
  bit_get(value: ColumnOrValue, place: ColumnOrValue): Column
  /** The number of bits. */
  bit_length(text: ColumnOrName): Column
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
  /** The value cast to BOOLEAN. */
  boolean(value: ColumnOrValue): Column
  /** The value rounded to some decimal places, with halves going to the even digit. */
  bround(value: ColumnOrValue, places?: ColumnOrValue): Column
  /** The text without spaces, or these characters, at both ends. */
  btrim(text: ColumnOrName, characters?: ColumnOrName): Column
  /** The number of elements in an array or map. With ANSI off, -1 for NULL. */
  cardinality(collection: ColumnOrName): Column
  /** The cube root. */
  cbrt(x: ColumnOrValue): Column
  /** The value rounded up. */
  ceil(value: ColumnOrValue, places?: ColumnOrValue): Column
  /** The value rounded up. */
  ceiling(value: ColumnOrValue, places?: ColumnOrValue): Column
  /** The character with this code, modulo 256. */
  char(code: ColumnOrValue): Column
  /** The number of characters, or of bytes in binary data. */
  char_length(text: ColumnOrName): Column
  /** The number of characters, or of bytes in binary data. */
  character_length(text: ColumnOrName): Column
  /** The character with this code, modulo 256. */
  chr(code: ColumnOrValue): Column
  /** The first value that is not NULL. */
  coalesce(...values: (ColumnOrValue | Column[])[]): Column
  /** The values that are not NULL, as an array. */
  collect_list(value: ColumnOrValue): Column
  /** The different values that are not NULL, as an array. */
  collect_set(value: ColumnOrValue): Column
  /** Strings, bytes or arrays, one after another. NULL if any is NULL. */
  concat(...values: (ColumnOrValue | Column[])[]): Column
  /** Strings and arrays of strings, joined by a separator. NULLs are skipped. */
  concat_ws(separator: ColumnOrValue, ...values: (ColumnOrValue | Column[])[]): Column
  /** Whether the text has the part in it. */
  contains(text: ColumnOrName, part: ColumnOrName): Column
  /** A number written in one base, in another. A negative target base gives a signed result. */
  conv(digits: ColumnOrName, fromBase: ColumnOrValue, toBase: ColumnOrValue): Column
  /** A wall-clock time in one zone, or the session's, as the wall-clock time in another. */
  convert_timezone(sourceZone: ColumnOrValue, targetZone: ColumnOrName, time?: ColumnOrValue): Column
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
  /** The CRC-32 checksum. */
  crc32(bytes: ColumnOrValue): Column
  /** A map of keys and values, in turn. */
  create_map(...keysAndValues: (ColumnOrValue | Column[])[]): Column
  /** The cosecant of an angle in radians. */
  csc(x: ColumnOrValue): Column
  /** The share of the rows that come before this one or tie with it. */
  cume_dist(): Column
  /** The date at which the query started. */
  curdate(): Column
  /** The name of the catalog. */
  current_catalog(): Column
  /** The database in which a table with no prefix is looked for. */
  current_database(): Column
  /** The date at which the query started. */
  current_date(): Column
  /** The database in which a table with no prefix is looked for. */
  current_schema(): Column
  /** The time at which the query started. */
  current_timestamp(): Column
  /** The session's time zone. */
  current_timezone(): Column
  /** The user that the kernel runs as. */
  current_user(): Column
  /** The value cast to DATE. */
  date(value: ColumnOrValue): Column
  /** The date some days later. */
  date_add(start: ColumnOrValue, days: ColumnOrValue): Column
  /** The number of days from the start to the end. */
  date_diff(end: ColumnOrValue, start: ColumnOrValue): Column
  /** A time as text, in a pattern such as 'yyyy-MM-dd HH:mm'. */
  date_format(time: ColumnOrValue, pattern: ColumnOrValue): Column
  /** The date this many days after 1970 began. */
  date_from_unix_date(days: ColumnOrValue): Column
  /** A field, such as 'YEAR' or 'DOW', of a date, timestamp or interval. */
  date_part(field: ColumnOrValue, source: ColumnOrValue): Column
  /** The date some days earlier. */
  date_sub(start: ColumnOrValue, days: ColumnOrValue): Column
  /** The start of the timestamp's unit, from 'year' down to 'microsecond'. */
  date_trunc(unit: ColumnOrValue, time: ColumnOrValue): Column
  /** The date some days later. */
  dateadd(start: ColumnOrValue, days: ColumnOrValue): Column
  /** The number of days from the start to the end. */
  datediff(end: ColumnOrValue, start: ColumnOrValue): Column
  /** A field, such as 'YEAR' or 'DOW', of a date, timestamp or interval. */
  datepart(field: ColumnOrValue, source: ColumnOrValue): Column
  /** The day of the month. */
  day(date: ColumnOrValue): Column
  /** The day of the week, in three letters. */
  dayname(date: ColumnOrValue): Column
  /** The day of the month. */
  dayofmonth(date: ColumnOrValue): Column
  /** The day of the week, from 1 for Sunday to 7 for Saturday. */
  dayofweek(date: ColumnOrValue): Column
  /** The day of the year, from 1. */
  dayofyear(date: ColumnOrValue): Column
  /** The value cast to DECIMAL(10,0). */
  decimal(value: ColumnOrValue): Column
  /** The text of bytes in a charset. With more arguments, the result after the first search value that equals the first. */
  decode(value: ColumnOrValue, ...charsetOrCases: (ColumnOrValue | Column[])[]): Column
  /** An angle in radians, as degrees. */
  degrees(x: ColumnOrValue): Column
  /** The row's rank, with no gaps. */
  dense_rank(...keys: (ColumnOrValue | Column[])[]): Column
  /** The whole part of the quotient. */
  div(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The value cast to DOUBLE. */
  double(value: ColumnOrValue): Column
  /** The struct without a field. */
  drop_field(struct: ColumnOrName, name: ColumnOrValue): Column
  /** Euler's number. */
  e(): Column
  /** An array's element, counted from 1 or back from -1, or a map's value. */
  element_at(collection: ColumnOrName, key: ColumnOrValue): Column
  /** The value at a place among the other arguments, from 1. */
  elt(place: ColumnOrValue, ...values: (ColumnOrValue | Column[])[]): Column
  /** The bytes of the text in a charset. */
  encode(text: ColumnOrName, charset: ColumnOrValue): Column
  /** Whether the text ends with the part. */
  endswith(text: ColumnOrName, part: ColumnOrName): Column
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
  /** A field, such as 'YEAR' or 'DOW', of a date, timestamp or interval. */
  extract(field: ColumnOrValue, source: ColumnOrValue): Column
  /** The factorial of a number from 0 to 20, and otherwise NULL. */
  factorial(n: ColumnOrValue): Column
  /** The elements for which a function is true. */
  filter(array: ColumnOrName, test: (...values: Column[]) => ColumnOrValue): Column
  /** Which item of a comma-separated list is the text, from 1, or 0. */
  find_in_set(text: ColumnOrName, list: ColumnOrName): Column
  /** The first value, or the first that is not NULL. */
  first(value: ColumnOrValue, ignoreNulls?: ColumnOrValue): Column
  /** The first value, or the first that is not NULL. */
  first_value(value: ColumnOrValue, ignoreNulls?: ColumnOrValue): Column
  /** The elements of an array's arrays, or NULL if one of them is NULL. */
  flatten(arrays: ColumnOrName): Column
  /** The value cast to FLOAT. */
  float(value: ColumnOrValue): Column
  /** The value rounded down. */
  floor(value: ColumnOrValue, places?: ColumnOrValue): Column
  /** Whether a function is true for every element. */
  forall(array: ColumnOrName, test: (...values: Column[]) => ColumnOrValue): Column
  /** A number with commas and some decimal places, or by a pattern such as '#,##0.0'. */
  format_number(value: ColumnOrValue, format: ColumnOrValue): Column
  /** The values in a format of Java's, such as '%s has %.2f'. */
  format_string(format: ColumnOrValue, ...values: (ColumnOrValue | Column[])[]): Column
  /** The struct that a line of CSV holds, by a schema. It takes the options of the CSV reader. */
  from_csv(
    csv: ColumnOrName,
    schema: Column | string | StructType,
    options?: Column | Readonly<Record<string, string | number | boolean>>,
  ): Column
  /** The struct, array or map that JSON text holds, by a schema. It takes the options of the JSON reader. */
  from_json(
    json: ColumnOrName,
    schema: Column | string | StructType,
    options?: Column | Readonly<Record<string, string | number | boolean>>,
  ): Column
  /** Seconds since 1970, as text in a pattern. */
  from_unixtime(seconds: ColumnOrValue, pattern?: ColumnOrValue): Column
  /** The wall-clock time in a zone, for a time that is read as UTC. */
  from_utc_timestamp(time: ColumnOrValue, zone: ColumnOrValue): Column
  /** The element at an index from 0, or NULL if there is none. */
  get(array: ColumnOrName, index: ColumnOrValue): Column
  /** The part of JSON text at a path such as '$.items[0].name'. */
  get_json_object(json: ColumnOrName, path: ColumnOrValue): Column
  /** The bit at a place, counted from 0 at the right. */
  getbit(value: ColumnOrValue, place: ColumnOrValue): Column
  /** The largest of the values that are not NULL. */
  greatest(...values: (ColumnOrValue | Column[])[]): Column
  /** In a ROLLUP, CUBE or GROUPING SETS, 1 where this key is totalled over, and otherwise 0. */
  grouping(key: ColumnOrValue): Column
  /** The `grouping` of each key, as the bits of one number. */
  grouping_id(...keys: (ColumnOrValue | Column[])[]): Column
  /** The 32-bit Murmur3 hash of the values, by which Spark partitions. */
  hash(...values: (ColumnOrValue | Column[])[]): Column
  /** The hexadecimal digits of a number, of bytes or of a string. */
  hex(value: ColumnOrName): Column
  /** The centres `x` and the heights `y` of at most this many uneven bins. */
  histogram_numeric(value: ColumnOrValue, bins: ColumnOrValue): Column
  /** The hour, from 0 to 23. */
  hour(time: ColumnOrValue): Column
  /** The square root of the sum of two squares. */
  hypot(a: ColumnOrValue, b: ColumnOrValue): Column
  /** The second argument if the first is true, and otherwise the third. */
  if(condition: ColumnOrValue, then: ColumnOrValue, otherwise: ColumnOrValue): Column
  /** The first value, or the second if the first is NULL. */
  ifnull(value: ColumnOrValue, otherwise: ColumnOrValue): Column
  /** Like `like`, in any case. */
  ilike(text: ColumnOrName, pattern: ColumnOrName, escape?: ColumnOrValue): Column
  /** Whether the value equals any of the others. */
  in(value: ColumnOrValue, ...others: (ColumnOrValue | Column[])[]): Column
  /** The text in lower case, with a capital at its start and after each space. */
  initcap(text: ColumnOrName): Column
  /** A row for each struct in an array. */
  inline(input: ColumnOrName): Column
  /** A row for each struct in an array. An empty or NULL one makes a row of NULLs. */
  inline_outer(input: ColumnOrName): Column
  /** Where the part first stands in the text, from 1, or 0. */
  instr(text: ColumnOrName, part: ColumnOrValue): Column
  /** The value cast to INT. */
  int(value: ColumnOrValue): Column
  /** Whether the bytes are UTF-8. */
  is_valid_utf8(text: ColumnOrName): Column
  /** Whether the value is NaN. */
  isnan(value: ColumnOrValue): Column
  /** Whether the value is not NULL. */
  isnotnull(value: ColumnOrValue): Column
  /** Whether the value is NULL. */
  isnull(value: ColumnOrValue): Column
  /** The number of elements in a JSON array, or NULL for other text. */
  json_array_length(json: ColumnOrName): Column
  /** The keys of a JSON object, or NULL for other text. */
  json_object_keys(json: ColumnOrName): Column
  /** A row with these fields of a JSON object, as text. */
  json_tuple(json: ColumnOrValue, ...fields: (ColumnOrValue | Column[])[]): Column
  /** The excess kurtosis. */
  kurtosis(value: ColumnOrValue): Column
  /** The value some rows before this one, or a default. */
  lag(value: ColumnOrValue, offset?: ColumnOrValue, otherwise?: ColumnOrValue): Column
  /** The last value, or the last that is not NULL. */
  last(value: ColumnOrValue, ignoreNulls?: ColumnOrValue): Column
  /** The last day of the date's month. */
  last_day(date: ColumnOrValue): Column
  /** The last value, or the last that is not NULL. */
  last_value(value: ColumnOrValue, ignoreNulls?: ColumnOrValue): Column
  /** The text in lower case. */
  lcase(text: ColumnOrName): Column
  /** The value some rows after this one, or a default. */
  lead(value: ColumnOrValue, offset?: ColumnOrValue, otherwise?: ColumnOrValue): Column
  /** The smallest of the values that are not NULL. */
  least(...values: (ColumnOrValue | Column[])[]): Column
  /** The first characters. */
  left(text: ColumnOrName, length: ColumnOrValue): Column
  /** The number of characters, or of bytes in binary data. */
  len(text: ColumnOrName): Column
  /** The number of characters, or of bytes in binary data. */
  length(text: ColumnOrName): Column
  /** How many characters must be added, dropped or changed to turn one text into the other, or -1 past a threshold. */
  levenshtein(left: ColumnOrName, right: ColumnOrName, threshold?: ColumnOrValue): Column
  /** Whether the text matches a pattern, in which `%` is any text and `_` any character. */
  like(text: ColumnOrName, pattern: ColumnOrName, escape?: ColumnOrValue): Column
  /** The values that are not NULL, joined by a delimiter. */
  listagg(value: ColumnOrName, delimiter?: ColumnOrValue): Column
  /** The natural logarithm, or NULL from 0 down. */
  ln(x: ColumnOrValue): Column
  /** The wall-clock time at which the query started. */
  localtimestamp(): Column
  /** Where the part first stands in the text at or after a place, from 1, or 0. */
  locate(part: ColumnOrValue, text: ColumnOrName, start?: ColumnOrValue): Column
  /** The logarithm of the last argument to the base before it, or to e. */
  log(base: ColumnOrValue, x?: ColumnOrValue): Column
  /** The logarithm to base 10, or NULL from 0 down. */
  log10(x: ColumnOrValue): Column
  /** The natural logarithm of 1 plus the value. */
  log1p(x: ColumnOrValue): Column
  /** The logarithm to base 2, or NULL from 0 down. */
  log2(x: ColumnOrValue): Column
  /** The text in lower case. */
  lower(text: ColumnOrName): Column
  /** The text cut to a length, or padded to it at its start. */
  lpad(text: ColumnOrName, length: ColumnOrValue, pad?: ColumnOrValue): Column
  /** The last argument without spaces at its start, or without the characters of the first. */
  ltrim(characters: ColumnOrName, text?: ColumnOrName): Column
  /** Whether digits pass Luhn's check, as card numbers do. */
  luhn_check(digits: ColumnOrName): Column
  /** The date of a year, month and day. */
  make_date(year: ColumnOrValue, month: ColumnOrValue, day: ColumnOrValue): Column
  /** A day-time interval of these amounts. */
  make_dt_interval(days?: ColumnOrValue, hours?: ColumnOrValue, mins?: ColumnOrValue, secs?: ColumnOrValue): Column
  /** A calendar interval of these amounts. */
  make_interval(
    years?: ColumnOrValue,
    months?: ColumnOrValue,
    weeks?: ColumnOrValue,
    days?: ColumnOrValue,
    hours?: ColumnOrValue,
    mins?: ColumnOrValue,
    secs?: ColumnOrValue,
  ): Column
  /** The timestamp of these fields, in a time zone or the session's. */
  make_timestamp(
    year: ColumnOrValue,
    month: ColumnOrValue,
    day: ColumnOrValue,
    hour: ColumnOrValue,
    minute: ColumnOrValue,
    second: ColumnOrValue,
    zone?: ColumnOrName,
  ): Column
  /** The same as `make_timestamp`. */
  make_timestamp_ltz(
    year: ColumnOrValue,
    month: ColumnOrValue,
    day: ColumnOrValue,
    hour: ColumnOrValue,
    minute: ColumnOrValue,
    second: ColumnOrValue,
    zone?: ColumnOrName,
  ): Column
  /** The timestamp with no time zone of these fields. */
  make_timestamp_ntz(
    year: ColumnOrValue,
    month: ColumnOrValue,
    day: ColumnOrValue,
    hour: ColumnOrValue,
    minute: ColumnOrValue,
    second: ColumnOrValue,
  ): Column
  /** The text, with U+FFFD for what is not UTF-8. */
  make_valid_utf8(text: ColumnOrName): Column
  /** A year-month interval of these amounts. */
  make_ym_interval(years?: ColumnOrValue, months?: ColumnOrValue): Column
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
  /** The text with its capitals, small letters, digits and other characters hidden. NULL leaves a kind as it is. */
  mask(
    str: ColumnOrName,
    upperChar?: ColumnOrValue,
    lowerChar?: ColumnOrValue,
    digitChar?: ColumnOrValue,
    otherChar?: ColumnOrValue,
  ): Column
  /** The greatest value. */
  max(value: ColumnOrValue): Column
  /** The value in the row with the greatest key. */
  max_by(value: ColumnOrValue, key: ColumnOrValue): Column
  /** The MD5 digest, in hexadecimal. */
  md5(bytes: ColumnOrValue): Column
  /** The mean. */
  mean(value: ColumnOrValue): Column
  /** The middle value, or the mean of the two middle ones. */
  median(value: ColumnOrValue): Column
  /** The least value. */
  min(value: ColumnOrValue): Column
  /** The value in the row with the least key. */
  min_by(value: ColumnOrValue, key: ColumnOrValue): Column
  /** The minute. */
  minute(time: ColumnOrValue): Column
  /** The remainder, with the sign of the first argument. */
  mod(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The most frequent value. Of several, the least, or the first in the order of WITHIN GROUP. */
  mode(value?: ColumnOrValue, deterministic?: ColumnOrValue): Column
  /** A number for each row that rises, with gaps between partitions. */
  monotonically_increasing_id(): Column
  /** The month, from 1 to 12. */
  month(date: ColumnOrValue): Column
  /** The month, in three letters. */
  monthname(date: ColumnOrValue): Column
  /** The months from the start to the end, where a part of a month is counted in 31 days. */
  months_between(end: ColumnOrValue, start: ColumnOrValue, roundOff?: ColumnOrValue): Column
  /** A struct of names and values, in turn. */
  named_struct(...namesAndValues: (ColumnOrValue | Column[])[]): Column
  /** The first value, or the second if the first is NaN. */
  nanvl(value: ColumnOrValue, otherwise: ColumnOrValue): Column
  /** The value with its sign changed. */
  negative(value: ColumnOrValue): Column
  /** The first later date that is this day of the week, such as 'Mon'. */
  next_day(start: ColumnOrValue, dayOfWeek: ColumnOrValue): Column
  /** The opposite of a boolean. */
  not(value: ColumnOrValue): Column
  /** The time at which the query started. */
  now(): Column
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
  /** The number of bytes. */
  octet_length(text: ColumnOrName): Column
  /** Whether either is true. */
  or(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The text with another put in at a place, over as many characters as it has, or as `length` says. */
  overlay(text: ColumnOrName, replacement: ColumnOrName, start: ColumnOrValue, length?: ColumnOrValue): Column
  /** A URL's HOST, PATH, QUERY, REF, PROTOCOL, FILE, AUTHORITY or USERINFO, or one key of its query. */
  parse_url(url: ColumnOrName, part: ColumnOrValue, key?: ColumnOrValue): Column
  /** The row's rank, scaled to run from 0 to 1. */
  percent_rank(...keys: (ColumnOrValue | Column[])[]): Column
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
  /** Where the part first stands in the text at or after a place, from 1, or 0. */
  position(part: ColumnOrValue, text: ColumnOrName, start?: ColumnOrValue): Column
  /** The value itself. */
  positive(value: ColumnOrValue): Column
  /** The base raised to the exponent. */
  pow(base: ColumnOrValue, exponent: ColumnOrValue): Column
  /** The base raised to the exponent. */
  power(base: ColumnOrValue, exponent: ColumnOrValue): Column
  /** The values in a format of Java's, such as '%s has %.2f'. */
  printf(format: ColumnOrValue, ...values: (ColumnOrValue | Column[])[]): Column
  /** The product. */
  product(value: ColumnOrValue): Column
  /** The quarter of the year, from 1 to 4. */
  quarter(date: ColumnOrValue): Column
  /** The text as a SQL string literal. */
  quote(text: ColumnOrName): Column
  /** An angle in degrees, as radians. */
  radians(x: ColumnOrValue): Column
  /** Fails with this message. */
  raise_error(message: ColumnOrValue): Column
  /** A random number from 0 up to 1. A seed makes it repeatable. */
  rand(seed?: ColumnOrValue): Column
  /** A random number from the standard normal distribution. */
  randn(seed?: ColumnOrValue): Column
  /** A random number from 0 up to 1. A seed makes it repeatable. */
  random(seed?: ColumnOrValue): Column
  /** Random letters and digits. */
  randstr(length: ColumnOrValue, seed?: ColumnOrValue): Column
  /** The row's rank, with a gap after each tie. */
  rank(...keys: (ColumnOrValue | Column[])[]): Column
  /** Folds the elements into one value, from a first one, and may pass the result through a last function. */
  reduce(
    array: ColumnOrName,
    initial: ColumnOrValue,
    merge: (...values: Column[]) => ColumnOrValue,
    finish?: (...values: Column[]) => ColumnOrValue,
  ): Column
  /** Whether a Java regular expression matches somewhere in the text. */
  regexp(text: ColumnOrName, pattern: ColumnOrName): Column
  /** How often a regular expression matches. */
  regexp_count(text: ColumnOrName, pattern: ColumnOrValue): Column
  /** A group of a regular expression's first match, or the empty string. */
  regexp_extract(text: ColumnOrName, pattern: ColumnOrValue, group?: ColumnOrValue): Column
  /** A group of every match of a regular expression. */
  regexp_extract_all(text: ColumnOrName, pattern: ColumnOrValue, group?: ColumnOrValue): Column
  /** Where a regular expression first matches, from 1, or 0. */
  regexp_instr(text: ColumnOrName, pattern: ColumnOrValue, group?: ColumnOrValue): Column
  /** Whether a Java regular expression matches somewhere in the text. */
  regexp_like(text: ColumnOrName, pattern: ColumnOrName): Column
  /** The text with every match replaced, from a place on. `$1` in the replacement is the first group. */
  regexp_replace(
    text: ColumnOrName,
    pattern: ColumnOrValue,
    replacement: ColumnOrValue,
    position?: ColumnOrValue,
  ): Column
  /** A regular expression's first match, or NULL. */
  regexp_substr(text: ColumnOrName, pattern: ColumnOrValue): Column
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
  /** The text some number of times. */
  repeat(text: ColumnOrName, times: ColumnOrValue): Column
  /** The text with every occurrence of a part replaced. */
  replace(text: ColumnOrName, part: ColumnOrName, replacement?: ColumnOrName): Column
  /** A string or array backwards. */
  reverse(value: ColumnOrName): Column
  /** The last characters. */
  right(text: ColumnOrName, length: ColumnOrValue): Column
  /** The nearest whole number, with halves going to the even one. */
  rint(x: ColumnOrValue): Column
  /** Whether a Java regular expression matches somewhere in the text. */
  rlike(text: ColumnOrName, pattern: ColumnOrName): Column
  /** The value rounded to some decimal places, with halves going away from 0. */
  round(value: ColumnOrValue, places?: ColumnOrValue): Column
  /** The row's number in its partition, from 1. */
  row_number(): Column
  /** The text cut to a length, or padded to it at its end. */
  rpad(text: ColumnOrName, length: ColumnOrValue, pad?: ColumnOrValue): Column
  /** The last argument without spaces at its end, or without the characters of the first. */
  rtrim(characters: ColumnOrName, text?: ColumnOrName): Column
  /** The schema of an example line of CSV, as DDL. */
  schema_of_csv(csv: ColumnOrValue, options?: Column | Readonly<Record<string, string | number | boolean>>): Column
  /** The schema of an example of JSON text, as DDL. */
  schema_of_json(json: ColumnOrValue, options?: Column | Readonly<Record<string, string | number | boolean>>): Column
  /** The secant of an angle in radians. */
  sec(x: ColumnOrValue): Column
  /** The whole second. */
  second(time: ColumnOrValue): Column
  /** The words of each sentence. */
  sentences(text: ColumnOrName, language?: ColumnOrName, country?: ColumnOrName): Column
  /** The numbers, dates or timestamps from one to another, both included, by a step. */
  sequence(start: ColumnOrValue, stop: ColumnOrValue, step?: ColumnOrValue): Column
  /** The user that the kernel runs as. */
  session_user(): Column
  /** The SHA-1 digest, in hexadecimal. */
  sha(bytes: ColumnOrValue): Column
  /** The SHA-1 digest, in hexadecimal. */
  sha1(bytes: ColumnOrValue): Column
  /** The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal. 0 means 256. */
  sha2(bytes: ColumnOrValue, bits: ColumnOrValue): Column
  /** The bits moved to the left. */
  shiftleft(value: ColumnOrValue, bits: ColumnOrValue): Column
  /** The bits moved to the right, keeping the sign. */
  shiftright(value: ColumnOrValue, bits: ColumnOrValue): Column
  /** The bits moved to the right, with zeros coming in. */
  shiftrightunsigned(value: ColumnOrValue, bits: ColumnOrValue): Column
  /** The array in a random order. A seed makes it repeatable, though not in Spark's order. */
  shuffle(array: ColumnOrName, seed?: ColumnOrValue): Column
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
  /** The value cast to SMALLINT. */
  smallint(value: ColumnOrValue): Column
  /** Whether any value is true. */
  some(value: ColumnOrValue): Column
  /** The array sorted upwards with NULL first, or downwards with NULL last. */
  sort_array(array: ColumnOrName, ascending?: ColumnOrValue): Column
  /** A word's Soundex code. */
  soundex(text: ColumnOrName): Column
  /** Some spaces. */
  space(count: ColumnOrValue): Column
  /** The number of the row's partition. */
  spark_partition_id(): Column
  /** The parts between the matches of a regular expression. A limit above 0 is the most parts. */
  split(text: ColumnOrName, pattern: ColumnOrValue, limit?: ColumnOrValue): Column
  /** One of the parts between delimiters, counted from 1 or back from -1, or the empty string. */
  split_part(text: ColumnOrName, delimiter: ColumnOrName, place: ColumnOrValue): Column
  /** The square root. */
  sqrt(x: ColumnOrValue): Column
  /** The values, dealt into this many rows. */
  stack(rows: ColumnOrValue, ...values: (ColumnOrValue | Column[])[]): Column
  /** Whether the text starts with the part. */
  startswith(text: ColumnOrName, part: ColumnOrName): Column
  /** The sample standard deviation. */
  std(value: ColumnOrValue): Column
  /** The sample standard deviation. */
  stddev(value: ColumnOrValue): Column
  /** The population standard deviation. */
  stddev_pop(value: ColumnOrValue): Column
  /** The sample standard deviation. */
  stddev_samp(value: ColumnOrValue): Column
  /** A map of text such as `a:1,b:2`. Both delimiters are regular expressions. */
  str_to_map(text: ColumnOrName, pairDelimiter?: ColumnOrValue, keyDelimiter?: ColumnOrValue): Column
  /** The value cast to STRING. */
  string(value: ColumnOrValue): Column
  /** The values that are not NULL, joined by a delimiter. */
  string_agg(value: ColumnOrName, delimiter?: ColumnOrValue): Column
  /** A struct of the values, whose fields are named after them. */
  struct(...values: (ColumnOrValue | Column[])[]): Column
  /** Part of a string or of bytes, from a place counted from 1 or back from -1. */
  substr(text: ColumnOrName, start: ColumnOrValue, length?: ColumnOrValue): Column
  /** Part of a string or of bytes, from a place counted from 1 or back from -1. */
  substring(text: ColumnOrName, start: ColumnOrValue, length?: ColumnOrValue): Column
  /** The text before some number of delimiters, or after that many from the end if the number is negative. */
  substring_index(text: ColumnOrName, delimiter: ColumnOrValue, count: ColumnOrValue): Column
  /** The sum. On overflow it fails, unless you set spark.sql.ansi.enabled to false. */
  sum(value: ColumnOrValue): Column
  /** The tangent of an angle in radians. */
  tan(x: ColumnOrValue): Column
  /** The hyperbolic tangent. */
  tanh(x: ColumnOrValue): Column
  /** The value cast to TIMESTAMP. */
  timestamp(value: ColumnOrValue): Column
  /** The timestamp some number of a unit later. */
  timestamp_add(unit: ColumnOrValue, count: ColumnOrValue, time: ColumnOrValue): Column
  /** How many whole units there are from the start to the end. */
  timestamp_diff(unit: ColumnOrValue, start: ColumnOrValue, end: ColumnOrValue): Column
  /** The timestamp this many microseconds after 1970 began in UTC. */
  timestamp_micros(count: ColumnOrValue): Column
  /** The timestamp this many milliseconds after 1970 began in UTC. */
  timestamp_millis(count: ColumnOrValue): Column
  /** The timestamp this many seconds after 1970 began in UTC. */
  timestamp_seconds(count: ColumnOrValue): Column
  /** The timestamp some number of a unit later. */
  timestampadd(unit: ColumnOrValue, count: ColumnOrValue, time: ColumnOrValue): Column
  /** How many whole units there are from the start to the end. */
  timestampdiff(unit: ColumnOrValue, start: ColumnOrValue, end: ColumnOrValue): Column
  /** The value cast to TINYINT. */
  tinyint(value: ColumnOrValue): Column
  /** The bytes that text spells as 'hex', 'base64' or 'utf-8'. */
  to_binary(text: ColumnOrName, format?: ColumnOrValue): Column
  /** A number in a format such as '$999,999.99', a time by a pattern, or bytes as 'hex', 'base64' or 'utf-8'. */
  to_char(value: ColumnOrValue, format: ColumnOrValue): Column
  /** A struct as a line of CSV. It takes the options of the CSV writer. */
  to_csv(value: ColumnOrName, options?: Column | Readonly<Record<string, string | number | boolean>>): Column
  /** The date that text spells, in a pattern if one is given. */
  to_date(value: ColumnOrName, pattern?: ColumnOrValue): Column
  /** A struct, array or map as JSON text. It takes the options of the JSON writer. */
  to_json(value: ColumnOrValue, options?: Column | Readonly<Record<string, string | number | boolean>>): Column
  /** The decimal that text spells in a format such as '$999,999.99'. */
  to_number(text: ColumnOrName, format: ColumnOrValue): Column
  /** The timestamp that text spells, in a pattern if one is given. */
  to_timestamp(value: ColumnOrName, pattern?: ColumnOrValue): Column
  /** The timestamp that text spells, in a pattern if one is given. */
  to_timestamp_ltz(value: ColumnOrName, pattern?: ColumnOrValue): Column
  /** The timestamp with no time zone that text spells, in a pattern if one is given. */
  to_timestamp_ntz(value: ColumnOrName, pattern?: ColumnOrValue): Column
  /** The seconds since 1970 of a time, or of text in a pattern. */
  to_unix_timestamp(value: ColumnOrName, pattern?: ColumnOrValue): Column
  /** The wall-clock time in UTC, for a time that is read as in a zone. */
  to_utc_timestamp(time: ColumnOrValue, zone: ColumnOrValue): Column
  /** A number in a format such as '$999,999.99', a time by a pattern, or bytes as 'hex', 'base64' or 'utf-8'. */
  to_varchar(value: ColumnOrValue, format: ColumnOrValue): Column
  /** What a function makes of each element, and of its index if it takes one. */
  transform(array: ColumnOrName, change: (...values: Column[]) => ColumnOrValue): Column
  /** The map with each key replaced by what a function makes of the key and the value. */
  transform_keys(map: ColumnOrName, change: (...values: Column[]) => ColumnOrValue): Column
  /** The map with each value replaced by what a function makes of the key and the value. */
  transform_values(map: ColumnOrName, change: (...values: Column[]) => ColumnOrValue): Column
  /** The text with each of some characters replaced by the one at its place in another list, or dropped. */
  translate(text: ColumnOrName, from: ColumnOrValue, to: ColumnOrValue): Column
  /** The last argument without spaces at both ends, or without the characters of the first. */
  trim(characters: ColumnOrName, text?: ColumnOrName): Column
  /** The first day of the date's 'year', 'quarter', 'month' or 'week'. */
  trunc(date: ColumnOrValue, unit: ColumnOrValue): Column
  /** The sum, or NULL if it overflows. */
  try_add(left: ColumnOrValue, right: ColumnOrValue): Column
  /** Like `aes_decrypt`, but NULL where that fails. */
  try_aes_decrypt(
    input: ColumnOrValue,
    key: ColumnOrValue,
    mode?: ColumnOrValue,
    padding?: ColumnOrValue,
    aad?: ColumnOrValue,
  ): Column
  /** The mean, or NULL if it overflows. */
  try_avg(value: ColumnOrValue): Column
  /** The quotient, or NULL if the divisor is 0. */
  try_divide(left: ColumnOrValue, right: ColumnOrValue): Column
  /** Like `element_at`, but NULL for an index outside the array. */
  try_element_at(collection: ColumnOrName, key: ColumnOrValue): Column
  /** Like `make_interval`, but NULL where that fails. */
  try_make_interval(
    years?: ColumnOrValue,
    months?: ColumnOrValue,
    weeks?: ColumnOrValue,
    days?: ColumnOrValue,
    hours?: ColumnOrValue,
    mins?: ColumnOrValue,
    secs?: ColumnOrValue,
  ): Column
  /** Like `make_timestamp`, but NULL where that fails. */
  try_make_timestamp(
    year: ColumnOrValue,
    month: ColumnOrValue,
    day: ColumnOrValue,
    hour: ColumnOrValue,
    minute: ColumnOrValue,
    second: ColumnOrValue,
    zone?: ColumnOrName,
  ): Column
  /** Like `make_timestamp_ltz`, but NULL where that fails. */
  try_make_timestamp_ltz(
    year: ColumnOrValue,
    month: ColumnOrValue,
    day: ColumnOrValue,
    hour: ColumnOrValue,
    minute: ColumnOrValue,
    second: ColumnOrValue,
    zone?: ColumnOrName,
  ): Column
  /** Like `make_timestamp_ntz`, but NULL where that fails. */
  try_make_timestamp_ntz(
    year: ColumnOrValue,
    month: ColumnOrValue,
    day: ColumnOrValue,
    hour: ColumnOrValue,
    minute: ColumnOrValue,
    second: ColumnOrValue,
  ): Column
  /** The remainder, or NULL if the divisor is 0. */
  try_mod(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The product, or NULL if it overflows. */
  try_multiply(left: ColumnOrValue, right: ColumnOrValue): Column
  /** Like `parse_url`, but NULL for text that is no URL. */
  try_parse_url(url: ColumnOrName, part: ColumnOrValue, key?: ColumnOrValue): Column
  /** The difference, or NULL if it overflows. */
  try_subtract(left: ColumnOrValue, right: ColumnOrValue): Column
  /** The sum, or NULL if it overflows. */
  try_sum(value: ColumnOrValue): Column
  /** Like `to_binary`, but NULL for text that does not fit. */
  try_to_binary(text: ColumnOrName, format?: ColumnOrValue): Column
  /** Like `to_date`, but NULL for text that does not fit. */
  try_to_date(value: ColumnOrName, pattern?: ColumnOrValue): Column
  /** Like `to_number`, but NULL for text that does not fit. */
  try_to_number(text: ColumnOrName, format: ColumnOrValue): Column
  /** Like `to_timestamp`, but NULL for text that does not fit. */
  try_to_timestamp(value: ColumnOrName, pattern?: ColumnOrValue): Column
  /** Like `url_decode`, but NULL where that fails. */
  try_url_decode(text: ColumnOrName): Column
  /** The text if it is UTF-8, and otherwise NULL. */
  try_validate_utf8(text: ColumnOrName): Column
  /** The value's type, as DDL. */
  typeof(value: ColumnOrValue): Column
  /** The text in upper case. */
  ucase(text: ColumnOrName): Column
  /** The bytes that Base64 text spells. */
  unbase64(text: ColumnOrName): Column
  /** The bytes that hexadecimal digits spell, or NULL. */
  unhex(digits: ColumnOrName): Column
  /** A random number between two bounds, whole if both are. */
  uniform(min: ColumnOrValue, max: ColumnOrValue, seed?: ColumnOrValue): Column
  /** The days since 1970 began. */
  unix_date(date: ColumnOrValue): Column
  /** The whole microseconds since 1970 began in UTC. */
  unix_micros(time: ColumnOrValue): Column
  /** The whole milliseconds since 1970 began in UTC. */
  unix_millis(time: ColumnOrValue): Column
  /** The whole seconds since 1970 began in UTC. */
  unix_seconds(time: ColumnOrValue): Column
  /** The seconds since 1970 of now, of a time, or of text in a pattern. */
  unix_timestamp(value?: ColumnOrName, pattern?: ColumnOrValue): Column
  /** The text in upper case. */
  upper(text: ColumnOrName): Column
  /** The text that `url_encode` was given. */
  url_decode(text: ColumnOrName): Column
  /** The text as a form sends it. */
  url_encode(text: ColumnOrName): Column
  /** The user that the kernel runs as. */
  user(): Column
  /** A random UUID. */
  uuid(): Column
  /** The text. Fails if it is not UTF-8. */
  validate_utf8(text: ColumnOrName): Column
  /** The population variance. */
  var_pop(value: ColumnOrValue): Column
  /** The sample variance. */
  var_samp(value: ColumnOrValue): Column
  /** The sample variance. */
  variance(value: ColumnOrValue): Column
  /** The version of Spark whose answers Gondola gives. */
  version(): Column
  /** The day of the week, from 0 for Monday to 6 for Sunday. */
  weekday(date: ColumnOrValue): Column
  /** The ISO week, which starts on a Monday. */
  weekofyear(date: ColumnOrValue): Column
  /** The value after the first true condition, else the last argument if it stands alone, else NULL. */
  when(...conditionsAndValues: (ColumnOrValue | Column[])[]): Column
  /** Which of several equal buckets between two bounds holds the value, from 1. */
  width_bucket(value: ColumnOrValue, min: ColumnOrValue, max: ColumnOrValue, buckets: ColumnOrValue): Column
  /** A row with the `start` and `end` of each span of this length, such as '10 minutes', that holds the time. */
  window(time: ColumnOrValue, length: ColumnOrValue, slide?: ColumnOrValue, offset?: ColumnOrValue): Column
  /** The last instant of a span that `window` gave. */
  window_time(window: ColumnOrName): Column
  /** The struct with a field added or replaced. */
  with_field(struct: ColumnOrName, name: ColumnOrValue, value: ColumnOrValue): Column
  /** The 64-bit xxHash of the values. */
  xxhash64(...values: (ColumnOrValue | Column[])[]): Column
  /** The year. */
  year(date: ColumnOrValue): Column
  /** The value, or 0 if it is NULL. */
  zeroifnull(value: ColumnOrValue): Column
  /** What a function makes of the elements of two arrays at each place. The shorter is padded with NULL. */
  zip_with(left: ColumnOrName, right: ColumnOrName, merge: (...values: Column[]) => ColumnOrValue): Column
}
