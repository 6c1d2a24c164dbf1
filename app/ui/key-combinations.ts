type KeyPress = Pick<KeyboardEvent, 'code' | 'key' | 'ctrlKey' | 'altKey' | 'shiftKey' | 'metaKey'>

const codes: Readonly<Record<string, string>> = { '-': 'Minus', '=': 'Equal', '/': 'Slash' }

function isMac(): boolean {
  return typeof navigator !== 'undefined' && /Mac|iPhone|iPad/.test(navigator.userAgent)
}

/** Whether a key press is the combination `keys`, such as `Ctrl+Alt+A`. `Mod` is Command on a Mac and Ctrl elsewhere. */
export function matchesKeys(press: KeyPress, keys: string, mac: boolean = isMac()): boolean {
  const parts = keys.replace('Mod', mac ? 'Meta' : 'Ctrl').split('+')
  const key = parts.pop() ?? ''
  if (key === '?') return press.key === '?' && !press.ctrlKey && !press.metaKey
  const held = { Ctrl: press.ctrlKey, Alt: press.altKey, Shift: press.shiftKey, Meta: press.metaKey }
  if (Object.entries(held).some(([name, down]) => down !== parts.includes(name))) return false
  if (key in codes) return press.code === codes[key]
  if (key.length > 1) return press.key === key || press.key === `Arrow${key}`
  // Option changes the letter on a Mac, so there the key's place decides. Elsewhere Ctrl+Alt may be AltGr typing a
  // character such as @ or ą, which must stay typing.
  return mac && press.altKey ? press.code === `Key${key}` : press.key.toUpperCase() === key
}

export function keyLabels(keys: string, mac: boolean = isMac()): string[] {
  const labels: Record<string, string> = { Up: '↑', Down: '↓', Escape: 'Esc', Mod: mac ? '⌘' : 'Ctrl' }
  if (mac) labels.Alt = '⌥'
  return keys.split('+').map((key) => labels[key] ?? key)
}
