import { execFileSync } from 'node:child_process'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { fillTemplate } from './fill'

const fill = (code, language, paragraph = {}, note = {}) => fillTemplate(code, language, { paragraph, note })
const sql = (...args) => fill(args[0], 'sql', ...args.slice(1)).code

test.each([
  ['${city(Home town)=Oslo}', { kind: 'text', name: 'city', label: 'Home town', default: 'Oslo' }],
  ['${password:token}', { kind: 'password', name: 'token' }],
  ['${size=s,s(Small)|m}', { kind: 'select', default: 's', options: [{ value: 's', label: 'Small' }, { value: 'm' }] }],
  ['${checkbox( or ):c=a|b,a|b|c}', { kind: 'checkbox', default: ['a', 'b'], delimiter: ' or ' }],
  ['_${city=Oslo}', { hidden: true }],
])('%s makes its form', (code, form) => expect(fill(code, 'sql').slots).toMatchObject([{ form, scope: 'paragraph' }]))

test('a note’s form and a paragraph’s do not share a name, and a bare name uses the fuller form', () => {
  expect(sql('$${n=1} ${n=2} ${n}', {}, { n: '7' })).toBe('7 2 2')
})

test('an unknown type of form is named', () => {
  expect(() => sql('${slider:n=1}')).toThrow('"slider"')
})

test('a password is not shown by Markdown', () => {
  expect(fill('${password:key}', 'md', { key: 'hunter2' }).code).not.toContain('hunter2')
})

test('in Markdown, maths and quoted code are no forms', () => {
  const kept = '${\\alpha}$ $${n}$$ `${HOME}`\n```sh\necho ${name:-x}\n```\n'
  expect(fill(`${kept}\${a}\${b} \`\${c=3}\``, 'md', { a: 1, b: 2 }).code).toBe(`${kept}12 \`3\``)
})

describe('in SQL', () => {
  test.each([
    ['age < ${v}', '21', 'age < 21'],
    ['1 -${v}', '-1', '1 - -1'],
    ['select ${v}', 'balance', 'select balance'],
    ['x = ${v}', '1 or 1=1', "x =  '1 or 1=1' "],
    ["x = '${v}'", "O'Brien\\", "x = 'O\\'Brien\\\\'"],
    ['x = "%${v}%"', 'a"\nb', 'x = "%a\\"\\nb%"'],
    ["x = '\\${v}'", "' or 1", "x = '\\\\\\' or 1'"],
    ["x = '${v}'", '${env:HOME}', "x = '$\\{env:HOME}'"],
    ['select `${v}`', 'a`b', 'select `a``b`'],
    ['-- ${v}\n1', '\ndrop table t', '--  \n1'],
    ["/* it's */ ${v}", 'a b', "/* it's */  'a b' "],
  ])('%j keeps %j a value', (code, v, filled) => expect(sql(code, { v })).toBe(filled))

  test('a raw string refuses a value that would end it', () => {
    expect(() => sql("r'${v}'", { v: "' or '" })).toThrow('raw string')
  })

  test('a select or a checkbox gives only its own options, as they were written', () => {
    expect(sql('${c=a,a|b + 1}', { c: 'b + 1' })).toBe('b + 1')
    expect(sql('${c=a,a|b}', { c: 'secret' })).toBe('a')
    expect(sql('${checkbox:c=a,a|b}', { c: ['b', '(select 1)', 'a'] })).toBe('b,a')
    expect(sql("'${c=x,x|O'Brien}'", { c: "O'Brien" })).toBe("'O\\'Brien'")
  })
})

describe.skipIf(process.platform === 'win32')('in a shell', () => {
  const run = (script, values) => {
    const { code, env } = fill(script, 'sh', values)
    return execFileSync('bash', ['-c', code], { env: { ...process.env, ...env, OWN: 'own' }, encoding: 'utf8' })
  }

  test('only a name with a default is a form', () => {
    expect(run('echo ${OWN} ${none:-a} ${none:=b} ${OWN/o/O} ${word=hi}')).toBe('own a b Own hi\n')
  })

  test('any value arrives as one word, inside quotes or outside', () => {
    const value = fc.array(fc.constantFrom(...'a \'"\\;*$`\n#&|', '$(echo x)')).map((parts) => parts.join(''))
    const property = fc.property(value, (v) => {
      const script = "# it's a test\nprintf '<%s>' ${v=} \"it's ${v=}\" 'a ${v=}'"
      expect(run(script, { v })).toBe(`<${v}><it's ${v}><a ${v}>`)
    })
    fc.assert(property, { seed: 1, numRuns: 40 })
  })

  test('a value that arithmetic would run is refused', () => {
    expect(run('echo $(( ${n=1} + 1 ))', { n: '41' })).toBe('42\n')
    expect(() => run('echo $(( ${n=1} + 1 ))', { n: 'a[$(echo 1)]' })).toThrow('command substitution')
  })
})
