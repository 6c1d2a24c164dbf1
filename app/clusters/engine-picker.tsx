import clsx from 'clsx'
import { Laptop, Server, Settings2 } from 'lucide-react'
import { useEffect, useEffectEvent, type ReactNode } from 'react'
import { LOCAL_ENGINE } from '../../notebook/note'
import { listen, request, useConnection } from '../connection/socket'
import { useMay, useNoteState, useWorkspace } from '../note/workspace'
import { Button } from '../ui/button'
import { attempt } from '../ui/failures'
import { Menu, MenuChoice, MenuChoices, MenuItem, MenuLabel, MenuSeparator } from '../ui/menu'
import { askToConfirm } from '../ui/questions'
import { useAnswer } from '../ui/use-answer'
import { engineStatus, THIS_MACHINE } from './engine-status'

const TONES = { quiet: 'text-muted', good: 'text-success', waiting: 'text-warning', bad: 'text-danger' }

/** Shows where the note runs and how that connection is, and moves the note to another engine. */
export function EnginePicker(): ReactNode {
  const workspace = useWorkspace()
  const engine = useNoteState(({ note }) => note?.engine)
  const connection = useNoteState((state) => state.cluster)
  const admin = useConnection(({ session }) => session?.user.admin)
  const online = useConnection(({ status }) => status === 'online')
  const mayChoose = useMay('writer')
  const list = useAnswer(online ? (engine ?? '') : null, () => request('clusters:list', {}))
  const reload = useEffectEvent(list.reload)
  useEffect(() => listen('clusters:changed', () => reload()), [])
  const clusters = list.value
  if (!clusters) return null

  const remote = clusters.find((cluster) => cluster.remote)?.name
  const chosen = engine ?? remote ?? LOCAL_ENGINE
  const { label, state, tone, detail } = engineStatus(
    chosen,
    list.loading || clusters.some(({ name }) => name === chosen),
    connection,
  )

  async function choose(name: string): Promise<void> {
    if (name === chosen) return
    const { kernel } = workspace.note.state
    const question = {
      title: `Run this note on ${name === LOCAL_ENGINE ? 'this machine' : name}?`,
      detail: `The kernel restarts${kernel === 'busy' ? ', which stops the run' : ''}. Its variables, temporary views and cached data are lost. The code and the results stay.`,
      action: 'Restart and switch',
    }
    if (kernel !== 'none' && !(await askToConfirm(question))) return
    await workspace.note.ask('engine:set', { engine: name === (remote ?? LOCAL_ENGINE) ? null : name })
  }

  return (
    <Menu
      trigger={
        <Button
          tone="quiet"
          icon={chosen === LOCAL_ENGINE ? Laptop : Server}
          aria-label={`Engine: ${label}${state ? `, ${state}` : ''}`}
          className={clsx('text-xs font-normal', tone === 'bad' && '[&>svg]:text-danger')}
        >
          <span className="max-w-36 truncate max-md:hidden">{label}</span>
          {state && <span className={clsx('max-lg:hidden', TONES[tone])}>{state}</span>}
        </Button>
      }
    >
      <MenuLabel>
        <span className={clsx('wrap-anywhere', tone === 'bad' && 'text-danger')}>{detail}</span>
      </MenuLabel>
      <MenuSeparator />
      <MenuChoices value={chosen}>
        {[LOCAL_ENGINE, ...clusters.map(({ name }) => name)].map((name) => (
          <MenuChoice key={name} value={name} disabled={!mayChoose} onSelect={() => attempt(choose(name))}>
            {name === LOCAL_ENGINE ? THIS_MACHINE : name}
          </MenuChoice>
        ))}
      </MenuChoices>
      <MenuSeparator />
      {admin && (
        <MenuItem icon={Settings2} onSelect={() => workspace.showDialog('clusters')}>
          {clusters.length > 0 ? 'Manage clusters…' : 'Add a Spark cluster…'}
        </MenuItem>
      )}
      {!admin && clusters.length === 0 && <MenuLabel>The admin can add Spark clusters.</MenuLabel>}
    </Menu>
  )
}
