import { useEffect, useState, type RefObject } from 'react'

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
    return () => observer.disconnect()
  }, [ref, once])
  return near
}
