import { useEffect, useState, type RefObject } from 'react'
import { flushSync } from 'react-dom'

/** What is off the screen waits this many milliseconds, so that what is on it is drawn first. */
const OFF_SCREEN_DELAY = 150

/** Whether an element is on the screen or about to be. With `once`, it stays true after the first time. */
export function useNearViewport(ref: RefObject<Element | null>, { once = false } = {}): boolean {
  const [near, setNear] = useState(false)
  useEffect(() => {
    if (!ref.current) return
    let timer: ReturnType<typeof setTimeout> | undefined
    let wasNear = false
    const observer = new IntersectionObserver(
      (entries) => {
        const { isIntersecting, boundingClientRect: box } = entries.at(-1)!
        const change = (): void => {
          setNear((wasNear = isIntersecting))
          if (isIntersecting && once) observer.disconnect()
        }
        clearTimeout(timer)
        if (isIntersecting && box.bottom > 0 && box.top < innerHeight) change()
        else if (isIntersecting || wasNear) timer = setTimeout(change, OFF_SCREEN_DELAY)
      },
      { rootMargin: '600px 0px' },
    )
    observer.observe(ref.current)
    // Paper has no screen to be near. The browser lays it out right after this event, so the change cannot wait.
    const onPrint = (): void => void (once && flushSync(() => setNear(true)))
    addEventListener('beforeprint', onPrint)
    return () => {
      clearTimeout(timer)
      observer.disconnect()
      removeEventListener('beforeprint', onPrint)
    }
  }, [ref, once])
  return near
}
