// Commands for whoever looks after the store. Both work while the server runs.
import { randomBytes } from 'node:crypto'
import { chmodSync, existsSync, renameSync, rmSync } from 'node:fs'
import { messageOf, Refusal } from '../refusal'
import { readSettings } from '../settings'
import { copyStore, requireStore, storeFile } from '../storage/sqlite'

export async function backup(target: string): Promise<number> {
  const { home } = readSettings()
  requireStore(home)
  if (existsSync(target)) throw new Refusal('invalid', `${target} already exists. Give the name of a new file.`)
  const draft = `${target}.${process.pid}.tmp`
  try {
    await copyStore(home, draft)
    chmodSync(draft, 0o600)
    renameSync(draft, target)
  } catch (error) {
    rmSync(draft, { force: true })
    throw new Refusal('failed', `Cannot write ${target}: ${messageOf(error)}`)
  }
  console.log(`Copied ${storeFile(home)} to ${target}.`)
  return 0
}

/** The new password is made here, because one given as an argument would stay in the shell's history. */
export async function resetPassword(email: string): Promise<number> {
  const { home } = readSettings()
  requireStore(home)
  const [{ openDatabase }, { credentialOf }] = await Promise.all([
    import('../storage/database'),
    import('../access/passwords'),
  ])
  const db = await openDatabase(home)
  try {
    const user = email === '' ? null : await db.user.findUnique({ where: { email: email.toLowerCase() } })
    if (!user) throw new Refusal('invalid', `No account has the email ${email}.`)
    const password = randomBytes(12).toString('base64url')
    const [where, data] = [{ userId: user.id }, await credentialOf(user.id, password)]
    await db.$transaction([
      db.session.deleteMany({ where }),
      db.account.deleteMany({ where }),
      db.account.createMany({ data }),
    ])
    console.log(`The new password of ${user.email} is ${password}`)
    return 0
  } finally {
    await db.$disconnect()
  }
}
