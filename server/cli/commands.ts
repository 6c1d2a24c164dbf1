import type { ParseArgsConfig } from 'node:util'

export interface Command {
  name?: string
  usage: string
  summary: string
  operands: number
  options: Record<string, NonNullable<ParseArgsConfig['options']>[string] & { help: string }>
  /** Gives the exit code. Each command imports its own code, so that none pays for the others' start-up. */
  run(operands: string[], options: Record<string, unknown>): Promise<number>
}

/** The first is what `gondola` alone does. */
export const COMMANDS: Command[] = [
  {
    usage: 'gondola [--port N] [--host H] [--no-open] [--remote sc://HOST]',
    summary: 'Serve the notebook and print its link. Notes work in the folder where it was started.',
    operands: 0,
    options: {
      port: { type: 'string', short: 'p', help: 'The port (8090). With 0, any free one' },
      host: { type: 'string', help: 'The address to listen on (127.0.0.1)' },
      'no-open': { type: 'boolean', help: 'Do not open the browser' },
      remote: { type: 'string', help: 'Run the notes that have chosen no engine on the Spark cluster at this URL' },
    },
    run: async (_, options) => (await import('./serve')).serve(options),
  },
  {
    name: 'run',
    usage: 'gondola run NOTE [--output OUT] [--keep-going] [--param NAME=VALUE] [--remote sc://HOST | --local]',
    summary: 'Run a .zpln, .ipynb or .md note in order and print its output. Exit with 1 if a paragraph fails.',
    operands: 1,
    options: {
      output: {
        type: 'string',
        short: 'o',
        help: 'Also write the note with its results, in the format of the extension',
      },
      'keep-going': { type: 'boolean', help: 'Go on after a paragraph fails' },
      param: { type: 'string', multiple: true, help: "Set a form's value. It may be given several times" },
      remote: { type: 'string', help: 'Run on the Spark cluster at this Spark Connect URL' },
      local: { type: 'boolean', help: 'Run on this machine, though the note names a cluster' },
    },
    run: async ([note], options) => (await import('./run')).runNote(note, options),
  },
  {
    name: 'convert',
    usage: 'gondola convert IN OUT [--no-code]',
    summary: 'Convert a note between .zpln (or .json), .ipynb and .md, or to an .html report.',
    operands: 2,
    options: { 'no-code': { type: 'boolean', help: 'Leave the code out of an .html report' } },
    run: async ([from, to], options) => (await import('./note-file')).convert(from, to, !options['no-code']),
  },
  {
    name: 'preview',
    usage: 'gondola preview FILE',
    summary: 'Print the schema and the first rows that spark.read.auto makes of a data file.',
    operands: 1,
    options: {},
    run: async ([file]) => (await import('./preview')).preview(file),
  },
  {
    name: 'connect',
    usage: 'gondola connect [--port N]',
    summary: 'Serve the engine to PySpark over Spark Connect, with no page, and print the URL with its token.',
    operands: 0,
    options: { port: { type: 'string', short: 'p', help: 'The port on localhost (15002). With 0, any free one' } },
    run: async (_, options) => (await import('./connect')).connect(options),
  },
  {
    name: 'backup',
    usage: 'gondola backup FILE',
    summary: 'Copy the store of notes and accounts to a new file, even while the server runs.',
    operands: 1,
    options: {},
    run: async ([file]) => (await import('./admin')).backup(file),
  },
  {
    name: 'reset-password',
    usage: 'gondola reset-password EMAIL',
    summary: 'Give an account a new random password, print it, and end the sessions of the account.',
    operands: 1,
    options: {},
    run: async ([email]) => (await import('./admin')).resetPassword(email),
  },
]

export function helpText(only?: Command): string {
  const sections = (only ? [only] : COMMANDS).map(({ usage, summary, options }) => {
    const flags = Object.entries(options).map(([name, { help }]) => `    --${name.padEnd(12)} ${help}`)
    return [usage, `    ${summary}`, ...flags].join('\n')
  })
  return [...sections, ...(only ? [] : ['gondola --help, gondola --version'])].join('\n\n')
}
