#!/usr/bin/env node
import { parseArgs } from 'node:util'
import { version } from '../installation'
import { Refusal } from '../refusal'
import { COMMANDS, helpText, type Command } from './commands'

function parse(command: Command, args: string[]): ReturnType<typeof parseArgs> {
  const options = {
    ...command.options,
    help: { type: 'boolean', short: 'h' },
    version: { type: 'boolean', short: 'v' },
  } as const
  try {
    return parseArgs({ args, options, allowPositionals: true })
  } catch (error) {
    throw new Refusal('invalid', `${(error as Error).message.split('. To specify')[0]}\nUsage: ${command.usage}`)
  }
}

async function main(args: string[]): Promise<number> {
  const named = COMMANDS.slice(1).find(({ name }) => name === args[0])
  const command = named ?? COMMANDS[0]
  const { values, positionals } = parse(command, named ? args.slice(1) : args)
  if (values.help || values.version) {
    console.log(values.help ? helpText(named) : version)
    return 0
  }
  if (!named && positionals.length > 0) {
    // It may be a cluster's URL without its flag, and the token comes after a semicolon.
    throw new Refusal('invalid', `There is no command "${positionals[0].replace(/;.*/s, ';…')}". See gondola --help.`)
  }
  if (positionals.length !== command.operands) throw new Refusal('invalid', `Usage: ${command.usage}`)
  return command.run(positionals, values)
}

// A reader such as `head` may close the pipe early, which is no reason to leave a note half run.
process.stdout.on('error', () => {})

try {
  process.exitCode = await main(process.argv.slice(2))
} catch (error) {
  console.error(error instanceof Refusal ? error.message : error)
  process.exitCode = error instanceof Refusal && error.code === 'invalid' ? 2 : 1
}
