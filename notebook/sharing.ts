import { z } from 'zod'

/** Each role has the rights of those before it. */
export const ROLES = ['reader', 'runner', 'writer', 'owner'] as const
export const role = z.enum(ROLES)
export type Role = z.infer<typeof role>

export function includesRole(held: Role | undefined, needed: Role): boolean {
  return held !== undefined && ROLES.indexOf(held) >= ROLES.indexOf(needed)
}

export interface User {
  id: string
  name: string
  /** Missing until the first user makes an account. */
  email?: string
  admin: boolean
}

export interface Member {
  user: User
  role: Role
}

export const linkOptions = z.object({
  revisionId: z.string().max(100).optional(),
  paragraphId: z.string().max(200).optional(),
  hideCode: z.boolean(),
  expiresAt: z.number().int().positive().max(8e15).optional(),
})
export type LinkOptions = z.infer<typeof linkOptions>

/** A read-only link. Only a hash of its secret is stored, so its address is shown once, when it is made. */
export interface Link extends LinkOptions {
  id: string
  createdAt: number
}

export interface Comment {
  id: string
  paragraphId: string
  author: Pick<User, 'id' | 'name'>
  text: string
  createdAt: number
  resolved: boolean
}

export interface ApiToken {
  id: string
  name: string
  createdAt: number
}

export const SHORTEST_PASSWORD = 10
export const LONGEST_PASSWORD = 128

export const newPassword = z
  .string()
  .min(SHORTEST_PASSWORD, `A password needs at least ${SHORTEST_PASSWORD} characters.`)
  .max(LONGEST_PASSWORD, `A password may have at most ${LONGEST_PASSWORD} characters.`)

export const newAccount = z.object({
  name: z
    .string()
    .trim()
    .regex(/^[^\p{C}]{1,80}$/u, 'Give a name of at most 80 characters.'),
  email: z.string().trim().toLowerCase().max(200).pipe(z.email('Give an email address, such as ada@example.org.')),
  password: newPassword,
})
export type NewAccount = z.infer<typeof newAccount>
