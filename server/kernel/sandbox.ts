import { spawnSync } from 'node:child_process'
import { existsSync, lstatSync, readlinkSync, realpathSync } from 'node:fs'
import path from 'node:path'
import { packageFolder } from '../installation'
import type { Settings } from '../settings'
import { plainLaunch, type Launch, type Workspace } from './launch'

const SYSTEM = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64']

/** What programs need of /etc. The rest may hold secrets. */
const ETC = [
  ...['alternatives', 'ld.so.cache', 'ld.so.conf', 'ld.so.conf.d', 'localtime', 'timezone', 'os-release', 'fonts'],
  ...['resolv.conf', 'hosts', 'nsswitch.conf', 'passwd', 'group', 'ssl/certs', 'pki/tls/certs', 'pki/ca-trust'],
].map((name) => `/etc/${name}`)

const KEPT_VARIABLES = /^(PATH|LANG|LC_\w+|TZ|GONDOLA_\w+)$/

/** The network is shared, so that a note can reach a cluster or a web address. */
const ISOLATION = ['--unshare-all', '--share-net', '--cap-drop', 'ALL', '--die-with-parent', '--new-session']

let works: boolean | undefined

/** Bubblewrap may be installed and still not work, as in a container that forbids namespaces. */
export function sandboxWorks(): boolean {
  works ??= spawnSync('bwrap', [...ISOLATION, ...systemMounts(), process.execPath, '--version']).status === 0
  return works
}

/** A kernel that sees its own folders, the data folders and the system's programs, and nothing else. */
export function sandboxedLaunch(workspace: Workspace, { home, dataFolders, kernelMemory }: Settings): Launch {
  const [folder, warehouse, store] = [workspace.folder, workspace.warehouse, home].map((one) => realpathSync(one))
  const plain = plainLaunch({ folder, warehouse })
  const mounts = [
    ...[folder, warehouse].map((one) => ['--bind', one, one]),
    ...dataFolders.filter(existsSync).map((one) => ['--ro-bind', one, realpathSync(one)]),
    // Gondola's own code is read-only even inside a working folder, because the server runs it too.
    ...codePaths().map((one) => ['--ro-bind', one, one]),
    // A working folder may hold the store, as a home folder does.
    ['--tmpfs', store],
  ]
  // The deeper mount goes on top.
  mounts.sort((a, b) => a[a.length - 1].length - b[b.length - 1].length)
  const aliases = dataFolders.filter((one) => existsSync(one) && realpathSync(one) !== one)
  const links = aliases.flatMap((one) =>
    one.startsWith(folder + path.sep) ? [] : ['--symlink', realpathSync(one), one],
  )

  const kept = Object.entries(plain.env).filter(([name]) => KEPT_VARIABLES.test(name))
  const memory = { GONDOLA_KERNEL_MEMORY_MB: String(kernelMemory / 2 ** 20) }
  return {
    command: 'bwrap',
    args: [
      ...ISOLATION,
      ...systemMounts(),
      ...mounts.flat(),
      ...links,
      '--chdir',
      folder,
      plain.command,
      ...plain.args,
    ],
    folder,
    env: { ...Object.fromEntries(kept), ...memory, HOME: folder, TMPDIR: '/tmp' } as unknown as NodeJS.ProcessEnv,
    memoryCap: kernelMemory,
  }
}

function systemMounts(): string[] {
  const system = SYSTEM.filter(existsSync).flatMap((one) =>
    lstatSync(one).isSymbolicLink() ? ['--symlink', readlinkSync(one), one] : ['--ro-bind', one, one],
  )
  const files = [...ETC, process.execPath].flatMap((one) => ['--ro-bind-try', one, one])
  return [...system, '--proc', '/proc', '--dev', '/dev', '--tmpfs', '/tmp', ...files]
}

/** The build, and every folder in which Node looks for its packages. */
function codePaths(): string[] {
  const parts = packageFolder.split(path.sep)
  const modules = parts.map((_, end) => path.join(path.sep, ...parts.slice(0, end + 1), 'node_modules'))
  const own = ['dist', '.next', 'public', 'prisma', 'package.json'].map((name) => path.join(packageFolder, name))
  return [...own, ...modules].filter(existsSync)
}
