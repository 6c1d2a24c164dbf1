// Clocks that run inside the page, so that the time of driving the browser does not count. They are text, since the
// loader adds calls of its own to a function's source.

/**
 * Defines `painted(selectors)`, which gives the time at which the first frame with all of them has been drawn. It asks
 * for no frame before then, since that would change when the browser runs the page's own tasks.
 */
export const PAINTED = `globalThis.painted = (selectors) => new Promise((resolve) => {
  const look = () => {
    if (!selectors.every((one) => document.querySelector(one))) return
    observer.disconnect()
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => resolve(performance.now())
    requestAnimationFrame(() => port2.postMessage(0))
  }
  const observer = new MutationObserver(look)
  observer.observe(document, { childList: true, subtree: true, attributeFilter: ['class'] })
  look()
})`

/** Leaves in `clock` the milliseconds from the next Enter key to the frame that has the element. */
export const fromEnterTo = (selector: string): string => `globalThis.clock = new Promise((resolve) => {
  addEventListener('keydown', function pressed(event) {
    if (event.key !== 'Enter') return
    removeEventListener('keydown', pressed, true)
    painted([${JSON.stringify(selector)}]).then((time) => resolve(time - event.timeStamp))
  }, true)
}); undefined`

/** From now on, gathers the milliseconds of each task over 50 ms in `longTasks`, and from each key to its frame in `keys`. */
export const WATCH_TYPING = `Object.assign(globalThis, { longTasks: [], keys: [] })
new PerformanceObserver((list) => longTasks.push(...list.getEntries().map(({ duration }) => duration))).observe({ type: 'longtask' })
addEventListener('keydown', (event) => painted([]).then((time) => keys.push(time - event.timeStamp)), true)`
