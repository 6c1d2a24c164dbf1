import type { ReactNode } from 'react'
import { create } from 'zustand'
import { Button } from './button'
import { Dialog } from './dialog'
import { Field } from './field'

interface Question {
  title: string
  detail?: string
  /** The label of the button that says yes. */
  action: string
  danger?: boolean
  input?: { label: string; value?: string }
}

const useOpenQuestion = create<{ open?: Question & { answer: (text: string | null) => void } }>(() => ({}))

/** Asks for a line of text. The answer is null when the dialog is dismissed. */
export function askText(question: Question): Promise<string | null> {
  return new Promise((resolve) => {
    const answer = (text: string | null): void => {
      useOpenQuestion.setState({ open: undefined })
      resolve(text)
    }
    useOpenQuestion.setState({ open: { ...question, answer } })
  })
}

export async function askToConfirm(question: Omit<Question, 'input'>): Promise<boolean> {
  return (await askText(question)) !== null
}

export function QuestionDialog(): ReactNode {
  const { open } = useOpenQuestion()
  if (!open) return null
  return (
    <Dialog title={open.title} width="narrow" onClose={() => open.answer(null)}>
      <form className="grid gap-3" action={(form) => open.answer(String(form.get('answer') ?? '').trim())}>
        {open.input && (
          <Field label={open.input.label} name="answer" defaultValue={open.input.value} required autoComplete="off" />
        )}
        {open.detail && <p className="text-muted wrap-anywhere">{open.detail}</p>}
        <div className="flex justify-end gap-2">
          <Button onClick={() => open.answer(null)}>Cancel</Button>
          <Button type="submit" tone={open.danger ? 'danger' : 'primary'}>
            {open.action}
          </Button>
        </div>
      </form>
    </Dialog>
  )
}
