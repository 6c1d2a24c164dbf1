// Finds a Chromium for Playwright, with no step that needs root.
import { existsSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { chromium } from '@playwright/test'
import { runTool } from './project.js'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome']
const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update']

/** Launch options for GONDOLA_BROWSER, else Playwright's own browser, one on PATH, or the one that npm has installed. */
export async function browserOptions() {
  const onPath = (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((folder) => NAMES.map((name) => path.join(folder, name)))
  const chosen = process.env.GONDOLA_BROWSER
  const executablePath =
    chosen === 'packaged' ? undefined : chosen || [chromium.executablePath(), ...onPath].find(existsSync)
  if (executablePath) return { executablePath, args }
  if (process.platform === 'linux' && process.arch === 'x64') return packagedBrowser()
  runTool('@playwright/test', 'playwright', ['install', 'chromium'])
  return { args }
}

/** @sparticuz/chromium brings the libraries and fonts that a bare Linux lacks. */
async function packagedBrowser() {
  const folder = new URL('../node_modules/@sparticuz/chromium/', import.meta.url)
  const { default: packaged } = await import('@sparticuz/chromium')
  // The package unpacks its libraries only on AWS Lambda, and does not export what does it.
  const { inflate } = await import(new URL('build/esm/lambdafs.js', folder))
  const executablePath = await packaged.executablePath()
  const archive = new URL('bin/al2023.tar.br', folder)
  const libraries = path.join(await inflate(fileURLToPath(archive)), 'lib')
  const fonts = path.join(path.dirname(executablePath), 'fonts')
  const fontConfig = existsSync('/etc/fonts/fonts.conf') ? {} : { FONTCONFIG_PATH: fonts }
  return { executablePath, args, env: { ...process.env, LD_LIBRARY_PATH: libraries, ...fontConfig } }
}
