import { Plus } from 'lucide-react'
import type { ReactNode } from 'react'
import { addAndRun } from '../commands/paragraph-actions'
import { useWorkspace } from '../note/workspace'
import { TableResult } from '../table/table-result'
import { Answered } from '../ui/answered'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { attempt } from '../ui/failures'
import { Notice } from '../ui/notices'
import { useAnswer } from '../ui/use-answer'
import { readingCode } from './reading-code'

/** What `spark.read.auto` makes of a file. */
export function FilePreview({ path, onClose }: { path: string; onClose: () => void }): ReactNode {
  const workspace = useWorkspace()
  const preview = useAnswer(path, () => workspace.note.ask('files:preview', { path }))
  const insert = (): void => {
    onClose()
    attempt(addAndRun(workspace, readingCode(path)))
  }
  return (
    <Dialog title={path} width="wide" onClose={onClose}>
      <div className="@container grid grid-cols-1 gap-2">
        <Answered answer={preview}>
          {({ table, warnings }) => (
            <>
              {warnings.map((warning) => (
                <Notice key={warning} tone="warning">
                  {warning}
                </Notice>
              ))}
              <TableResult table={table} />
            </>
          )}
        </Answered>
        <Button tone="primary" icon={Plus} className="justify-self-end" onClick={insert}>
          Read it in a new paragraph
        </Button>
      </div>
    </Dialog>
  )
}
