export const ROW_HEIGHT = 26

/** Browsers stop at elements some 17 million pixels high, so a longer table scrolls by more than a pixel per pixel. */
const TALLEST_BODY = 8_000_000
const OVERSCAN = 6

export interface RowWindow {
  bodyHeight: number
  /** The first and last row to draw. */
  first: number
  last: number
  /** Where a row is drawn in the body. */
  topOf: (row: number) => number
  /** The scroll position that brings a row into view with the least movement. */
  scrollFor: (row: number) => number
}

export function rowWindow(count: number, viewport: number, scrollTop: number): RowWindow {
  const fullHeight = count * ROW_HEIGHT
  const bodyHeight = Math.min(fullHeight, TALLEST_BODY)
  const scale = fullHeight > bodyHeight ? (fullHeight - viewport) / (bodyHeight - viewport) : 1
  const scrolled = Math.max(0, Math.min(scrollTop, bodyHeight - viewport))
  const offset = scrolled * scale
  return {
    bodyHeight,
    first: Math.max(0, Math.floor(offset / ROW_HEIGHT) - OVERSCAN),
    last: Math.min(count - 1, Math.ceil((offset + viewport) / ROW_HEIGHT) + OVERSCAN),
    topOf: (row) => row * ROW_HEIGHT - offset + scrolled,
    scrollFor(row) {
      const [top, bottom] = [row * ROW_HEIGHT, (row + 1) * ROW_HEIGHT]
      if (top < offset) return Math.floor(top / scale)
      return bottom > offset + viewport ? Math.ceil((bottom - viewport) / scale) : scrolled
    },
  }
}
