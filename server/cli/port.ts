import { Refusal } from '../refusal'

export function readPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65_536) return Number(text)
  throw new Refusal('invalid', `--port takes a number from 0 to 65535, not "${text}".`)
}
