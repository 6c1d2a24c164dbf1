import type { ReactNode } from 'react'
import type { Peer } from '../connection/presence'

export function Avatar({ peer: { name, colour } }: { peer: Pick<Peer, 'name' | 'colour'> }): ReactNode {
  const initials = name
    .trim()
    .split(/\s+/)
    .slice(0, 2)
    .map((word) => [...word][0])
  return (
    <span
      role="img"
      aria-label={name}
      title={name}
      className="text-2xs grid size-6 place-items-center rounded-full font-semibold text-white uppercase"
      style={{ background: colour }}
    >
      {initials.join('')}
    </span>
  )
}
