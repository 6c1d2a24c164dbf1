import { useEffect, useEffectEvent, useState } from 'react'
import { messageOf } from './failures'

export interface Answer<Value> {
  /** The latest answer. It stays while the next one loads, so that nothing jumps. */
  value?: Value
  error?: string
  loading: boolean
  reload: () => void
}

/** Asks again whenever `key` changes, and drops an answer that comes too late. A null key asks nothing. */
export function useAnswer<Value>(key: string | null, ask: () => Promise<Value>): Answer<Value> {
  const [round, setRound] = useState(0)
  const [last, setLast] = useState<{ question?: string; value?: Value; error?: string }>({})
  const question = key === null ? undefined : `${round} ${key}`
  const askNow = useEffectEvent(ask)
  useEffect(() => {
    if (question === undefined) return
    let current = true
    askNow().then(
      (value) => current && setLast({ question, value }),
      (error: unknown) => current && setLast({ question, error: messageOf(error) }),
    )
    return () => void (current = false)
  }, [question])
  return {
    value: last.value,
    error: last.question === question ? last.error : undefined,
    loading: question !== undefined && last.question !== question,
    reload: () => setRound((count) => count + 1),
  }
}
