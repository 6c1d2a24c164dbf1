import { saveFile } from '../ui/hand-over'
import { tokenValue } from '../ui/theme'
import type { LegendEntry } from './series'

const SVG = 'http://www.w3.org/2000/svg'
const LINE_HEIGHT = 18
const CHARACTER_WIDTH = 6.2
const MARGIN = 12
const PNG_SCALE = 2

/** Saves the chart in `figure` as a file that stands alone, with its legend and its notices. */
export async function saveChartPicture(
  figure: HTMLElement,
  legend: LegendEntry[],
  notices: string[],
  format: 'png' | 'svg',
): Promise<void> {
  const chart = figure.querySelector<SVGSVGElement>('.recharts-wrapper > svg')
  if (!chart) throw new Error('There is no chart to save.')
  const width = chart.width.baseVal.value
  const picture = element('svg', { 'font-family': 'Inter, system-ui, sans-serif', 'font-size': 11 })
  picture.append(
    element('rect', { width: '100%', height: '100%', fill: 'var(--surface)' }),
    ...chart.cloneNode(true).childNodes,
  )

  for (const pointed of picture.querySelectorAll('.recharts-tooltip-cursor, .recharts-active-dot')) pointed.remove()

  let [x, y] = [MARGIN, chart.height.baseVal.value + LINE_HEIGHT]
  for (const { name, colour } of legend) {
    const length = 28 + name.length * CHARACTER_WIDTH
    if (x > MARGIN && x + length > width) [x, y] = [MARGIN, y + LINE_HEIGHT]
    picture.append(
      element('rect', { x, y: y - 9, width: 10, height: 10, rx: 2, fill: colour }),
      element('text', { x: x + 15, y, fill: 'var(--ink)' }, name),
    )
    x += length
  }
  for (const notice of notices)
    picture.append(element('text', { x: MARGIN, y: (y += LINE_HEIGHT), fill: 'var(--muted)' }, notice))
  const height = y + MARGIN
  for (const [name, value] of Object.entries({ width, height, viewBox: `0 0 ${width} ${height}` }))
    picture.setAttribute(name, String(value))

  for (const part of picture.querySelectorAll('*')) {
    for (const attribute of part.attributes) {
      attribute.value = attribute.value.replace(/var\(--([\w-]+)\)/g, (_, token: string) => tokenValue(token))
    }
  }

  const text = new XMLSerializer().serializeToString(picture)
  saveFile(
    format === 'svg' ? new Blob([text], { type: 'image/svg+xml' }) : await pngOf(text, width, height),
    `chart.${format}`,
  )
}

function element(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const made = document.createElementNS(SVG, name)
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value))
  made.textContent = text
  return made
}

async function pngOf(svg: string, width: number, height: number): Promise<Blob> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` })
  await image.decode()
  const canvas = new OffscreenCanvas(width * PNG_SCALE, height * PNG_SCALE)
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height)
  return canvas.convertToBlob()
}
