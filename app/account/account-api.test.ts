import { expect, test } from 'vitest'
import { destination } from './account-api'

const after = (next) => destination(`https://notes.example.org/sign-in?next=${encodeURIComponent(next)}`)

test('signing in leads back to the page that was asked for', () => {
  expect(after('/notes/2K7TQ4MZB')).toBe('https://notes.example.org/notes/2K7TQ4MZB')
})

test.each(['//other.example', '/\\other.example', 'https://other.example', 'javascript:alert(1)', 'http://'])(
  'signing in never leads to %s',
  (next) => expect(after(next)).toBe('https://notes.example.org/'),
)
