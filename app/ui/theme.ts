import { useSyncExternalStore } from 'react'

export type Theme = 'light' | 'dark'

/** public/theme.js sets the theme before the page is drawn. */
export function currentTheme(): Theme {
  return document.documentElement.dataset.theme === 'dark' ? 'dark' : 'light'
}

export function toggleTheme(): void {
  const next = currentTheme() === 'dark' ? 'light' : 'dark'
  document.documentElement.dataset.theme = next
  // Going back to the system's theme forgets the choice, so the page follows the system again.
  if (matchMedia(`(prefers-color-scheme: ${next})`).matches) localStorage.removeItem('gondola.theme')
  else localStorage.setItem('gondola.theme', next)
}

export function onThemeChange(listener: () => void): () => void {
  const observer = new MutationObserver(listener)
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] })
  return () => observer.disconnect()
}

export function useTheme(): Theme {
  return useSyncExternalStore(onThemeChange, currentTheme, () => 'light')
}

/** A design token's value, for what cannot read CSS variables: Monaco, frames and exported pictures. */
export function tokenValue(name: string): string {
  const value = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim()
  // The CSS minifier shortens #ffffff, and Monaco reads only the long form.
  return value.replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3')
}
