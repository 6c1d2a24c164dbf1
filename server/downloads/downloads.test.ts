import { strFromU8, unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { delimitedFile } from './delimited'
import { excelFile } from './excel'

const columnsOf = (...types) => types.map((type, at) => ({ name: `c${at}`, type }))

async function bytesOf(pieces) {
  const all = []
  for await (const piece of pieces) all.push(piece)
  return Buffer.concat(all)
}

const csvOf = async (columns, rows) => String(await bytesOf(delimitedFile(columns, [rows], ',')))

async function sheetsOf(columns, rows, sheetRows) {
  const files = unzipSync(await bytesOf(excelFile(columns, [rows], rows.length, sheetRows)))
  return Object.keys(files)
    .filter((name) => name.startsWith('xl/worksheets/'))
    .map((name) => strFromU8(files[name]))
}

test('CSV quotes what needs it, and tells NULL from an empty string', async () => {
  const rows = [
    ['a,b', 'say "hi"'],
    ['two\nlines', 'null'],
    [null, ''],
  ]
  expect(await csvOf(columnsOf('string', 'string'), rows)).toBe(
    '\ufeffc0,c1\r\n"a,b","say ""hi"""\r\n"two\nlines",null\r\n,""\r\n',
  )
})

test('text that starts like a formula stays text in CSV, and a negative number stays a number', async () => {
  const columns = [
    { name: '=name', type: 'string' },
    { name: 'n', type: 'int' },
  ]
  const rows = ['=1+1', '+1', '-1', '@SUM(A1)', ' =1'].map((text) => [text, '-5'])
  expect((await csvOf(columns, rows)).split('\r\n')).toEqual([
    "\ufeff'=name,n",
    "'=1+1,-5",
    "'+1,-5",
    "'-1,-5",
    "'@SUM(A1),-5",
    "' =1,-5",
    '',
  ])
})

test('a workbook has typed cells, no formula, and exact long numbers', async () => {
  const columns = columnsOf('string', 'double', 'bigint', 'date', 'boolean', 'int')
  const [sheet] = await sheetsOf(columns, [['=A1<&\x01', '1.5E3', '9007199254740993', '2024-01-01', 'true', null]])
  expect(sheet).toContain(
    '<row><c t="inlineStr"><is><t xml:space="preserve">=A1&#60;&#38;_x0001_</t></is></c><c><v>1500</v></c>' +
      '<c t="inlineStr"><is><t xml:space="preserve">9007199254740993</t></is></c>' +
      '<c s="2"><v>45292</v></c><c t="b"><v>1</v></c><c/></row>',
  )
})

test('rows past the end of a sheet go on in the next, under the same header', async () => {
  const sheets = await sheetsOf(columnsOf('int'), [['1'], ['2'], ['3'], ['4']], 2)
  expect(
    sheets.map((sheet) =>
      sheet
        .replace(/<[^>]*>/g, ' ')
        .trim()
        .split(/\s+/),
    ),
  ).toEqual([
    ['c0', '1', '2'],
    ['c0', '3', '4'],
  ])
})
