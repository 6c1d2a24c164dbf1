import { expect, test } from 'vitest'
import { renderMarkdown } from './formats/render-markdown'

test('prices stay text, and maths between dollars is drawn', () => {
  expect(renderMarkdown('From $5 to $10, or $5-$6.')).toBe('<p>From $5 to $10, or $5-$6.</p>')
  expect(renderMarkdown('So $x^2$ grows.')).toContain('<msup>')
})

test('harmless HTML is kept, and scripts and handlers are not', () => {
  const html = renderMarkdown('a<br>b <b onclick="go()">c</b><script>go()</script> [d](javascript:go())')
  expect(html).toBe('<p>a<br>b <b>c</b> <a>d</a></p>')
})
