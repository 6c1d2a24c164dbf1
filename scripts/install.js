// Installs the packages, unless those of the lock file are there.
import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { root, runNode } from './project.js'

function isInstalled([folder, { version, optional, devOptional }]) {
  const manifest = path.join(root, folder, 'package.json')
  if (!existsSync(manifest)) return optional || devOptional
  return folder === '' || JSON.parse(readFileSync(manifest, 'utf8')).version === version
}

export function install() {
  const [major, minor] = process.versions.node.split('.').map(Number)
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Gondola needs Node 20.19 or later. This is Node ${process.versions.node}.`)
    process.exit(1)
  }
  const { packages } = JSON.parse(readFileSync(path.join(root, 'package-lock.json'), 'utf8'))
  if (Object.entries(packages).every(isInstalled)) return
  if (!process.env.npm_execpath) {
    console.error('The packages are not installed. Run npm ci.')
    process.exit(1)
  }
  console.log('Installing the packages…')
  // No package needs its install script, and Gondola's own would build before it is asked to.
  runNode(process.env.npm_execpath, [
    'ci',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ])
}
