import { Columns2, Ellipsis, GripVertical, MessageSquare, Settings2 } from 'lucide-react'
import type { ReactNode, RefObject } from 'react'
import type { Paragraph } from '../../notebook/note'
import { perform } from '../commands/command'
import { CommandItems } from '../commands/command-items'
import { configure } from '../commands/paragraph-actions'
import { PARAGRAPH_COMMANDS as commands } from '../commands/paragraph-commands'
import { useMay, useNoteState, useWorkspace } from '../note/workspace'
import { Avatar } from '../sharing/avatar'
import { IconButton } from '../ui/button'
import { attempt } from '../ui/failures'
import { Menu, MenuCheck, MenuSeparator, Submenu } from '../ui/menu'
import { formatCount } from '../ui/quantities'
import { PARAGRAPH_DRAG } from './use-drop-target'

const WIDTHS = { Full: 12, 'Three quarters': 9, 'Two thirds': 8, Half: 6, 'A third': 4, 'A quarter': 3 }

export function ParagraphTools({
  paragraph,
  frame,
}: {
  paragraph: Paragraph
  frame: RefObject<HTMLElement | null>
}): ReactNode {
  const workspace = useWorkspace()
  const mayWrite = useMay('writer')
  const { id, config, forms } = paragraph
  return (
    <div className="bg-surface absolute -top-4.5 right-2 z-10 flex items-center rounded-lg border p-px print:hidden">
      {mayWrite && (
        <>
          <span
            draggable
            title="Drag to move"
            className="text-muted hover:text-ink cursor-grab px-1 py-1.5 pointer-coarse:hidden"
            onDragStart={({ dataTransfer }) => {
              dataTransfer.setData(PARAGRAPH_DRAG, id)
              if (frame.current) dataTransfer.setDragImage(frame.current, frame.current.offsetWidth - 100, 0)
            }}
          >
            <GripVertical />
          </span>
          {[commands.code, commands.remove].map((command) => (
            <IconButton
              key={command.label}
              icon={command.icon}
              label={('labelFor' in command && command.labelFor?.(paragraph)) || command.label}
              keys={command.keys}
              onClick={() => perform(command, workspace)}
            />
          ))}
        </>
      )}
      <Menu trigger={<IconButton icon={Ellipsis} label="Paragraph actions" />}>
        <CommandItems commands={[commands.runAbove, commands.runBelow]} />
        {mayWrite && (
          <>
            <MenuSeparator />
            <CommandItems
              commands={[
                commands.insertAbove,
                commands.insertBelow,
                commands.clone,
                commands.moveUp,
                commands.moveDown,
              ]}
            />
            <MenuSeparator />
            <CommandItems commands={[commands.title, commands.output]} />
            <Submenu icon={Columns2} label="Width">
              {Object.entries(WIDTHS).map(([label, width]) => (
                <MenuCheck
                  key={width}
                  checked={config.width === width}
                  closes
                  onChange={() => attempt(configure(workspace, id, { width }))}
                >
                  {label}
                </MenuCheck>
              ))}
              <MenuSeparator />
              <CommandItems commands={[commands.narrower, commands.wider]} />
            </Submenu>
            <Submenu icon={Settings2} label="More settings">
              <CommandItems
                commands={[commands.lineNumbers, commands.enabled, ...(forms.length > 0 ? [commands.runOnChange] : [])]}
              />
            </Submenu>
          </>
        )}
        <MenuSeparator />
        <CommandItems commands={[commands.comment, commands.link, commands.clear]} />
      </Menu>
    </div>
  )
}

/** Who else is in a paragraph, and its open comments. */
export function Visitors({ paragraphId }: { paragraphId: string }): ReactNode {
  const workspace = useWorkspace()
  const peers = useNoteState((state) => state.peers).filter((peer) => peer.paragraphId === paragraphId)
  const comments = useNoteState(
    (state) => state.comments.filter((comment) => comment.paragraphId === paragraphId && !comment.resolved).length,
  )
  if (peers.length === 0 && comments === 0) return null
  return (
    <div className="absolute -top-3 right-32 z-10 flex gap-0.5 print:hidden">
      {peers.slice(0, 5).map((peer) => (
        <Avatar key={peer.clientId} peer={peer} />
      ))}
      {comments > 0 && (
        <button
          aria-label={formatCount(comments, 'open comment')}
          onClick={() => perform(commands.comment, workspace)}
          className="bg-warning-soft text-warning flex h-6 items-center gap-1 rounded-full border px-2 text-xs font-medium"
        >
          <MessageSquare className="size-3" /> {comments}
        </button>
      )}
    </div>
  )
}
