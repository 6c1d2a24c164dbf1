import { crc32, deflateRawSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { useSpark } from '../../testing/spark'

const { spark, file, warnings } = useSpark()

/** The types and rows of a file, and the options that its warnings name. */
function auto(content, options = {}, name = 'data.csv') {
  warnings()
  const frame = spark.read.auto(file(name, content), options)
  const rows = frame.collect().map(String)
  const named = warnings().map((message) => /options? `(\w+)`/.exec(message)?.[1] ?? message)
  return { schema: frame.dtypes.map((pair) => pair.join(' ')).join(), rows, named }
}

const CLEAN =
  'zip,town,price,day,paid\n0150,Tromsø,1234.5,2024-03-25,true\n5003,"Bergen, Vest",,2024-11-02,false\n7010,Oslo,7.25,2023-01-02,true\n'
const RESULT = {
  schema: 'zip string,town string,price double,day date,paid boolean',
  rows: [
    '[0150,Tromsø,1234.5,2024-03-25,true]',
    '[5003,Bergen, Vest,null,2024-11-02,false]',
    '[7010,Oslo,7.25,2023-01-02,true]',
  ],
}
const separated = (mark) => CLEAN.replace(/,(?! )/g, mark)

test.each([
  ['as it is', CLEAN, []],
  ['in UTF-16 with tabs', Buffer.from(`\ufeff${separated('\t')}`, 'utf16le'), []],
  ['with old Mac line ends', CLEAN.replaceAll('\n', '\r'), []],
  ['with spaces around values', separated(' , '), []],
  ['with empty rows and columns', `${CLEAN.replaceAll('\n', ',\n')},,,,,\n\n`, []],
  ['with decimal commas', separated(';').replace('1234.5', '1.234,5').replace('7.25', '7,25'), []],
  ['with thousands marks', CLEAN.replace('1234.5', '"1,234.5"'), []],
  ['with days first', CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)/g, '$3/$2/$1'), []],
  ['with month names', CLEAN.replace('2024-03-25', '25 Mar 2024').replace('2024-11-02', '"November 2, 2024"'), []],
  ['with N/A and capitals', CLEAN.replace(',,', ',N/A,').replace('true', 'TRUE'), []],
  ['with a line that names the separator', `sep=|\n${separated('|')}`, []],
  ['in a Windows code page', Buffer.from(CLEAN, 'latin1'), ['encoding']],
  ['under a title', `Prices,,,,\nExported,2024-12-01\n\n${CLEAN}`, ['skipRows']],
  ['with a row of units', CLEAN.replace('\n', '\n,,NOK,,\n'), ['unitsRow']],
  ['above a totals row', `${CLEAN}Total,,1241.75,,\n`, ['skipFooter']],
])('a table %s gives the same result', (_, content, named) => {
  expect(auto(content)).toEqual({ ...RESULT, named })
})

test('what is ambiguous names its option, and the option settles it', () => {
  const [days, amounts] = ['day,n\n03/04/2024,1\n', 'name;amount\na;1,234\n']
  expect([auto(days), auto(days, { dateFormat: 'dd/MM/yyyy' })]).toMatchObject([
    { rows: ['[2024-03-04,1]'], named: ['dateFormat'] },
    { rows: ['[2024-04-03,1]'], named: [] },
  ])
  expect([auto(amounts), auto(amounts, { decimal: ',' })]).toMatchObject([
    { rows: ['[a,1234]'], named: ['decimal'] },
    { rows: ['[a,1.234]'], named: [] },
  ])
  expect(auto('1,2\n3,4\n')).toMatchObject({ rows: ['[1,2]', '[3,4]'], named: ['header'] })
  expect(auto('n\n1\n2\n3\nabout 4\n')).toMatchObject({ schema: 'n string', named: ['nullValue'] })
})

test('long ids stay whole', () => {
  expect(auto('a,b\n9007199254740993,123456789012345678901234\n')).toEqual({
    schema: 'a bigint,b string',
    rows: ['[9007199254740993,123456789012345678901234]'],
    named: [],
  })
})

test('JSON is found by its content, in lines or as one value', () => {
  for (const text of ['{"n": 1}\n{"n": 2}\n', '[\n  {"n": 1},\n  {"n": 2}\n]\n'])
    expect(auto(text, {}, 'data')).toEqual({ schema: 'n bigint', rows: ['[1]', '[2]'], named: [] })
})

test('text in JSON may be a date, a number or missing', () => {
  const text =
    '{"day": "25/03/2024", "n": "1", "x": "n/a", "zip": "0150"}\n{"day": "02/11/2024", "n": 2, "x": 1.5, "zip": "5003"}\n'
  expect(auto(text)).toEqual({
    schema: 'day date,n bigint,x double,zip string',
    rows: ['[2024-03-25,1,null,0150]', '[2024-11-02,2,1.5,5003]'],
    named: [],
  })
  expect(() => auto('[\n{"n": 1},\n]', {}, 'data.json')).toThrow(/data.json: .* on line 3, the JSON is broken/)
})

test('an empty or cut file is named', () => {
  expect(() => auto('')).toThrow('data.csv: it is empty')
  expect(() => auto('a,b\n1,"cut')).toThrow('data.csv: the quote that opens on line 2 is never closed')
})

describe('a workbook', () => {
  function zip(entries) {
    const [parts, directory] = [[], []]
    for (const [name, text] of Object.entries(entries)) {
      const [packed, header, entry] = [deflateRawSync(text), Buffer.alloc(30), Buffer.alloc(46)]
      header.write('PK\x03\x04')
      header.writeUInt16LE(name.length, 26)
      entry.write('PK\x01\x02')
      for (const [at, value] of [
        [10, 8],
        [16, crc32(text)],
        [20, packed.length],
        [28, name.length],
        [42, Buffer.concat(parts).length],
      ])
        entry.writeUInt32LE(value, at)
      parts.push(header, Buffer.from(name), packed)
      directory.push(entry, Buffer.from(name))
    }
    const end = Buffer.alloc(22)
    end.write('PK\x05\x06')
    end.writeUInt32LE(Buffer.concat(directory).length, 12)
    end.writeUInt32LE(Buffer.concat(parts).length, 16)
    return Buffer.concat([...parts, ...directory, end])
  }
  const inline = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`
  const book = zip({
    'xl/workbook.xml':
      '<workbook xmlns:r="r"><sheets><sheet name="Sales" r:id="a"/><sheet name="Notes" r:id="b"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Target="one.xml"/><Relationship Id="b" Target="/xl/two.xml"/></Relationships>',
    'xl/styles.xml':
      '<styleSheet><numFmt numFmtId="164" formatCode="0000"/><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    'xl/sharedStrings.xml': '<sst><si><r><t>Fish </t></r><r><t>&amp; chips</t></r></si></sst>',
    'xl/one.xml': `<worksheet><row>${['item', 'price', 'day', 'zip', 'paid'].map(inline).join('')}</row>
      <row><c t="s"><v>0</v></c><c><f>1+0.234</f><v>1.2340000000000002</v></c><c s="1"><v>45351</v></c><c s="2"><v>150</v></c><c t="b"><v>1</v></c></row>
      <row r="9"><c r="A9" t="str"><v>Tea</v></c><c r="C9" s="1"><v>45352</v></c></row></worksheet>`,
    'xl/two.xml': `<worksheet><row>${inline('note')}</row><row>${inline('hello')}</row></worksheet>`,
  })

  test('gives the values that its cells show', () => {
    expect(auto(book, {}, 'book.xlsx')).toEqual({
      schema: 'item string,price double,day date,zip string,paid boolean',
      rows: ['[Fish & chips,1.234,2024-02-29,0150,true]', '[Tea,null,2024-03-01,null,null]'],
      named: ['sheet'],
    })
  })

  test('has a choice of sheet', () => {
    expect(auto(book, { sheet: 'notes' }, 'book.xlsx').rows).toEqual(['[hello]'])
    expect(() => auto(book, { sheet: 'x' }, 'book.xlsx')).toThrow("Its sheets are 'Sales', 'Notes'")
    expect(() => spark.read.format('xlsx').load(file('cut.xlsx', book.subarray(0, 200)))).toThrow(
      'cut.xlsx: it is not an .xlsx workbook',
    )
  })
})
