import { expect, test } from 'vitest'
import { keyLabels, matchesKeys } from './key-combinations'

const press = (key, code, held = {}) => ({
  key,
  code,
  ctrlKey: false,
  altKey: false,
  shiftKey: false,
  metaKey: false,
  ...held,
})

test('a combination needs exactly its modifiers', () => {
  expect(matchesKeys(press('Enter', 'Enter', { shiftKey: true }), 'Shift+Enter', false)).toBe(true)
  expect(matchesKeys(press('Enter', 'Enter', { shiftKey: true, ctrlKey: true }), 'Shift+Enter', false)).toBe(false)
  expect(matchesKeys(press('Enter', 'Enter'), 'Shift+Enter', false)).toBe(false)
})

test('Mod is Command on a Mac and Ctrl elsewhere', () => {
  expect(matchesKeys(press('k', 'KeyK', { metaKey: true }), 'Mod+K', true)).toBe(true)
  expect(matchesKeys(press('k', 'KeyK', { ctrlKey: true }), 'Mod+K', true)).toBe(false)
  expect(keyLabels('Mod+K', false)).toEqual(['Ctrl', 'K'])
})

test('Option on a Mac does not hide the letter', () => {
  expect(matchesKeys(press('å', 'KeyA', { ctrlKey: true, altKey: true }), 'Ctrl+Alt+A', true)).toBe(true)
})

test('a letter typed with AltGr is not a shortcut', () => {
  expect(matchesKeys(press('ą', 'KeyA', { ctrlKey: true, altKey: true }), 'Ctrl+Alt+A', false)).toBe(false)
})
