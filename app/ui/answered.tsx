import type { ReactNode } from 'react'
import { Button } from './button'
import { Notice, Spinner } from './notices'
import type { Answer } from './use-answer'

/** Draws an answer once it is there, and until then its wait or its failure. */
export function Answered<Value>({
  answer,
  children,
}: {
  answer: Answer<Value>
  children: (value: Value) => ReactNode
}): ReactNode {
  if (answer.error) {
    const retry = (
      <Button small onClick={answer.reload}>
        Try again
      </Button>
    )
    return (
      <Notice tone="danger" action={retry}>
        {answer.error}
      </Notice>
    )
  }
  if (answer.value !== undefined) return children(answer.value)
  return (
    <div className="grid place-items-center p-6">
      <Spinner label="Loading" />
    </div>
  )
}
