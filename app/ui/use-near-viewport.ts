import { useEffect, useState, type RefObject } from 'react'
import { flushSync } from 'react-dom'

/** Whether an element is on the screen or about to be. With `once`, it stays true after the first time. */
export function useNearViewport(ref: RefObject<Element | null>, { once = false } = {}): boolean {
  const [near, setNear] = useState(false)
  useEffect(() => {
    if (!ref.current) return
    const observer = new IntersectionObserver(
      (entries) => {
        const isNear = entries.at(-1)?.isIntersecting ?? false
        setNear(isNear)
        if (isNear && once) observer.disconnect()
      },
      { rootMargin: '600px 0px' },
    )
    observer.observe(ref.current)
    // Paper has no screen to be near. The browser lays it out right after this event, so the change cannot wait.
    const onPrint = (): void => void (once && flushSync(() => setNear(true)))
    addEventListener('beforeprint', onPrint)
    return () => {
      observer.disconnect()
      removeEventListener('beforeprint', onPrint)
    }
  }, [ref, once])
  return near
}
