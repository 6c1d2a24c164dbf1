import { sandboxWorks } from '../kernel/sandbox'
import { messageOf, Refusal } from '../refusal'
import { startServer } from '../server'
import { readSettings } from '../settings'
import { readPort } from './port'
import { readRemote } from './remote'

interface Options {
  port?: string
  host?: string
  'no-open'?: boolean
  remote?: string
}

export async function serve(options: Options): Promise<never> {
  const settings = readSettings()
  if (options.port !== undefined) settings.port = readPort(options.port)
  if (options.host?.trim() === '') throw new Refusal('invalid', '--host takes a name or an address.')
  settings.host = options.host ?? settings.host
  settings.remote = readRemote(options.remote)

  // `npm run dev` starts this process, and closes the channel to stop it: Windows has no signal that can be caught.
  const dev = process.env.GONDOLA_DEV === '1'
  const server = await startServer(settings, dev)
  const stopped = new Promise((resolve) => {
    for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) process.on(event, resolve)
  })
  const { accounts, log } = server.services
  process.on('unhandledRejection', (err) => log.error({ err }, 'unhandled rejection'))

  console.log(`Gondola keeps its notes in ${settings.home} and works in ${settings.folder}. Ctrl+C stops it.`)
  if (settings.remote) console.log(`Notes that have chosen no engine run on the cluster at ${settings.remote.name}.`)
  if (accounts.userCount > 1 && !sandboxWorks()) {
    const who = settings.trustAll ? "every account's code runs with this user's rights" : 'only the admin may run code'
    console.log(`Bubblewrap is missing or does not work here, so ${who}.`)
  }
  console.log(`Open ${server.link}`)
  if (!options['no-open']) void openBrowser(server.link)
  server.pages.load().catch((error) => console.error(messageOf(error)))

  await stopped
  await server.close()
  // Next leaves timers behind.
  process.exit(0)
}

/** Where there is no browser, the printed link is enough. */
async function openBrowser(link: string): Promise<void> {
  const { default: open } = await import('open')
  const browser = await open(link).catch(() => undefined)
  browser?.on('error', () => {})
}
