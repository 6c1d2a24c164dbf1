// Runs before the first paint, so that a dark page never flashes white.
{
  const { matchMedia, document } = globalThis
  const system = matchMedia('(prefers-color-scheme: dark)')
  const apply = () => {
    let chosen = null
    try {
      chosen = globalThis.localStorage.getItem('gondola.theme')
    } catch {
      // An embedded page may have no storage. It follows the system.
    }
    const dark = chosen === 'dark' || (chosen !== 'light' && system.matches)
    document.documentElement.dataset.theme = dark ? 'dark' : 'light'
  }
  apply()
  system.addEventListener('change', apply)
}
