import { useEffect, useState, type ComponentType, type ReactNode } from 'react'

/**
 * A component whose code is fetched when it is first drawn in a browser. It does without Suspense, which keeps a
 * placeholder on the screen for 300 ms however soon the code comes.
 */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  placeholder: ReactNode = null,
): (props: Props) => ReactNode {
  let loaded: ComponentType<Props> | undefined
  return function OnDemand(props) {
    const [{ View, error }, setOutcome] = useState<{ View?: ComponentType<Props>; error?: unknown }>({ View: loaded })
    useEffect(() => {
      if (View) return
      load().then(
        (component) => setOutcome({ View: (loaded = component) }),
        (error: unknown) => setOutcome({ error }),
      )
    }, [View])
    if (error) throw error
    return View ? <View {...props} /> : placeholder
  }
}
