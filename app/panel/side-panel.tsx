import clsx from 'clsx'
import { Database, Folder, ListTree, MessageSquare, Table2, Variable, X, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { includesRole, type Role } from '../../notebook/sharing'
import { useNoteState, useViewState, useWorkspace, type PanelName } from '../note/workspace'
import { IconButton } from '../ui/button'
import { Comments } from './comments'
import { Files } from './files'
import { CachedData, Tables, Variables } from './inventory'
import { Outline } from './outline'

const PANELS: Record<PanelName, { label: string; icon: LucideIcon; needs: Role; Content: () => ReactNode }> = {
  outline: { label: 'Outline', icon: ListTree, needs: 'reader', Content: Outline },
  files: { label: 'Files', icon: Folder, needs: 'writer', Content: Files },
  variables: { label: 'Variables', icon: Variable, needs: 'writer', Content: Variables },
  tables: { label: 'Tables', icon: Table2, needs: 'writer', Content: Tables },
  cache: { label: 'Cached data', icon: Database, needs: 'writer', Content: CachedData },
  comments: { label: 'Comments', icon: MessageSquare, needs: 'reader', Content: Comments },
}

export function SidePanel(): ReactNode {
  const { view } = useWorkspace()
  const role = useNoteState((state) => state.role)
  const chosen = useViewState((state) => state.panel)
  const panel = chosen && PANELS[chosen]
  const show = (name?: PanelName): void => view.setState({ panel: name })
  return (
    <aside
      aria-label="Side panel"
      className={clsx(
        'bg-surface top-11 z-20 flex h-[calc(100dvh-2.75rem)] flex-none border-r max-md:fixed md:sticky print:hidden',
        panel ? 'max-md:shadow-popup' : 'max-md:hidden',
      )}
    >
      <div className="flex w-11 flex-col items-center gap-1.5 py-2">
        {Object.entries(PANELS)
          .filter(([, { needs }]) => includesRole(role, needs))
          .map(([name, { label, icon }]) => (
            <IconButton
              key={name}
              icon={icon}
              label={label}
              aria-pressed={name === chosen}
              className="size-7.5"
              onClick={() => show(name === chosen ? undefined : (name as PanelName))}
            />
          ))}
      </div>
      {panel && (
        <div className="flex w-66 flex-col border-l">
          <div className="flex items-center justify-between py-2 pr-1.5 pl-3">
            <h2 className="caption">{panel.label}</h2>
            <IconButton icon={X} label="Fold the panel" onClick={() => show()} />
          </div>
          <div className="min-h-0 flex-1 overflow-y-auto px-1.5 pb-3">
            <panel.Content />
          </div>
        </div>
      )}
    </aside>
  )
}
