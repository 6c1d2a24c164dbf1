import { CircleUser, Moon, Server, Sun, WifiOff } from 'lucide-react'
import Link from 'next/link'
import { useRouter } from 'next/navigation'
import { useState, type ReactNode } from 'react'
import { ClustersDialog } from '../clusters/clusters-dialog'
import { useConnection } from '../connection/socket'
import { IconButton } from '../ui/button'
import { toggleTheme, useTheme } from '../ui/theme'

export function TopBar({ children }: { children: ReactNode }): ReactNode {
  return (
    <header className="bg-surface sticky top-0 z-30 flex h-11 items-center gap-1 border-b px-2 print:hidden">
      {children}
    </header>
  )
}

export function HomeLink({ children }: { children?: ReactNode }): ReactNode {
  return (
    <Link
      prefetch={false}
      href="/"
      aria-label="Gondola: all notes"
      className="flex flex-none items-center gap-2 rounded-md p-0.5 text-[15px] font-semibold tracking-tight"
    >
      <img src="/icon.svg" alt="" className="size-6" />
      {children}
    </Link>
  )
}

export function ThemeButton(): ReactNode {
  const dark = useTheme() === 'dark'
  return <IconButton icon={dark ? Sun : Moon} label={dark ? 'Light theme' : 'Dark theme'} onClick={toggleTheme} />
}

export function OfflineBadge(): ReactNode {
  if (useConnection(({ status }) => status) !== 'offline') return null
  return (
    <span
      role="status"
      className="bg-warning-soft text-warning flex flex-none items-center gap-1.5 rounded-full px-2.5 py-0.5 text-xs font-medium"
    >
      <WifiOff /> Offline
    </span>
  )
}

function ClustersButton(): ReactNode {
  const [open, setOpen] = useState(false)
  if (!useConnection(({ session }) => session?.user.admin)) return null
  return (
    <>
      <IconButton icon={Server} label="Spark clusters" onClick={() => setOpen(true)} />
      {open && <ClustersDialog onClose={() => setOpen(false)} />}
    </>
  )
}

export function HomeBar(): ReactNode {
  const router = useRouter()
  return (
    <TopBar>
      <HomeLink>Gondola</HomeLink>
      <div className="flex-1" />
      <OfflineBadge />
      <ClustersButton />
      <ThemeButton />
      <IconButton icon={CircleUser} label="Account" onClick={() => router.push('/account')} />
    </TopBar>
  )
}
