'use client'
import type { ReactNode } from 'react'
import { DeadEnd } from './home/dead-end'

export default function NotFound(): ReactNode {
  return <DeadEnd title="There is no such page">Check the address.</DeadEnd>
}
