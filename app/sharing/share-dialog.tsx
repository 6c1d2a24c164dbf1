import type { ReactNode } from 'react'
import { useWorkspace } from '../note/workspace'
import { Answered } from '../ui/answered'
import { Dialog } from '../ui/dialog'
import { Tabs } from '../ui/tabs'
import { useAnswer } from '../ui/use-answer'
import { Links } from './links'
import { Members } from './members'

export function ShareDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { note } = useWorkspace()
  const sharing = useAnswer('sharing', () => note.ask('sharing:get', {}))
  return (
    <Dialog title="Share" onClose={onClose}>
      <Answered answer={sharing}>
        {({ links, members }) => (
          <Tabs
            label="Ways to share"
            tabs={{
              'Read-only links': <Links links={links} onChange={sharing.reload} />,
              People: <Members members={members} onChange={sharing.reload} />,
            }}
          />
        )}
      </Answered>
    </Dialog>
  )
}
