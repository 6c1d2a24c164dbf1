import clsx from 'clsx'
import { useEffect, useEffectEvent, useState, type FormEvent, type ReactNode } from 'react'
import type { Schedule } from '../../notebook/note'
import type { Replies } from '../../notebook/socket-messages'
import { useMay, useNoteState, useWorkspace } from '../note/workspace'
import { Answered } from '../ui/answered'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { messageOf } from '../ui/failures'
import { Checkbox, Field } from '../ui/field'
import { Notice } from '../ui/notices'
import { formatDuration, formatMoment } from '../ui/quantities'
import { useAnswer } from '../ui/use-answer'

const PRESETS = {
  'Every 5 minutes': '*/5 * * * *',
  Hourly: '0 * * * *',
  'Daily at 7': '0 7 * * *',
  'Mondays at 7': '0 7 * * 1',
}
const REFRESH_MILLISECONDS = 2000

export function ScheduleDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { note } = useWorkspace()
  const owns = useMay('owner')
  const saved = useNoteState((state) => state.note?.schedule)
  const [draft, setDraft] = useState<Schedule>(saved ?? { cron: '', enabled: true, releaseKernel: false })
  const [fault, setFault] = useState<string>()
  const history = useAnswer(JSON.stringify(saved ?? 'none'), () => note.ask('schedule:runs', {}))
  const refresh = useEffectEvent(() => history.loading || history.reload())
  useEffect(() => {
    const timer = setInterval(() => refresh(), REFRESH_MILLISECONDS)
    return () => clearInterval(timer)
  }, [])

  const save = (schedule: Schedule | null): void => {
    setFault(undefined)
    note.ask('schedule:set', { schedule }).catch((error: unknown) => setFault(messageOf(error)))
  }
  const submit = (event: FormEvent): void => {
    event.preventDefault()
    save(draft)
  }
  return (
    <Dialog title="Schedule" onClose={onClose}>
      <form onSubmit={submit}>
        <fieldset disabled={!owns} className="grid min-w-0 gap-2">
          <Field
            label="Cron expression"
            required
            placeholder="0 7 * * 1-5"
            value={draft.cron}
            onChange={(event) => setDraft({ ...draft, cron: event.target.value })}
            className="[&_input]:font-mono"
          />
          <div className="flex flex-wrap gap-1">
            {Object.entries(PRESETS).map(([label, cron]) => (
              <Button key={cron} small onClick={() => setDraft({ ...draft, cron })}>
                {label}
              </Button>
            ))}
          </div>
          <p className="text-muted text-xs">
            Minute, hour, day, month and weekday, in the server’s time zone. Quartz’s form, with seconds first, works
            too. The whole note runs as its owner, who alone can change this.
          </p>
          <div className="flex flex-wrap gap-x-5">
            <Checkbox
              label="On"
              checked={draft.enabled}
              onChange={(event) => setDraft({ ...draft, enabled: event.target.checked })}
            />
            <Checkbox
              label="End the kernel after each run"
              checked={draft.releaseKernel}
              onChange={(event) => setDraft({ ...draft, releaseKernel: event.target.checked })}
            />
          </div>
          {fault && <Notice tone="danger">{fault}</Notice>}
          <div className="flex justify-end gap-2">
            {saved && <Button onClick={() => save(null)}>Remove</Button>}
            <Button type="submit" tone="primary">
              Save
            </Button>
          </div>
        </fieldset>
      </form>
      <div className="mt-4 border-t pt-3">
        <Answered answer={history}>{(value) => <Runs {...value} />}</Answered>
      </div>
    </Dialog>
  )
}

function Runs({ next, runs }: Replies['schedule:runs']): ReactNode {
  return (
    <>
      <p role="status" className="font-medium">
        {next ? `Next run: ${formatMoment(next)}` : 'No run is planned.'}
      </p>
      {runs.length > 0 && <h3 className="caption mt-3 mb-1">Last runs</h3>}
      <ul aria-label="Last runs" className="text-xs tabular-nums">
        {runs.map(({ startedAt, finishedAt, outcome, message }, index) => (
          <li key={index} className="flex gap-3 py-0.5">
            <span className="flex-none">{formatMoment(startedAt)}</span>
            <span
              className={clsx(
                'w-14 flex-none font-medium',
                outcome === 'finished' && 'text-success',
                outcome === 'failed' && 'text-danger',
              )}
            >
              {outcome}
            </span>
            <span className="text-muted flex-1 truncate" title={message}>
              {message}
            </span>
            {finishedAt !== undefined && (
              <span className="text-muted flex-none">{formatDuration(finishedAt - startedAt)}</span>
            )}
          </li>
        ))}
      </ul>
    </>
  )
}
