import { execFileSync, spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import { until } from '../../server/testing/test-client'
import { pythonOf } from '../peers/pythons'
import { type Cell, type Notebook, ROWS } from './notebooks'

const TABLE = `<table><thead><tr><th>city</th><th>total</th></tr></thead><tbody>${ROWS.map(
  ([city, total]) => `<tr><td>${city}</td><td>${total}</td></tr>`,
).join('')}</tbody></table>`

const FLAGS = [
  '--no-browser',
  '--allow-root',
  '--ip=127.0.0.1',
  '--port=0',
  // It would otherwise ask the internet for news, updates and extensions.
  '--LabApp.news_url=None',
  '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate',
  '--LabApp.extension_manager=readonly',
]

function ipynb(cells: readonly Cell[], chart: Buffer): string {
  const shown = { table: { 'text/html': TABLE }, chart: { 'image/png': chart.toString('base64') } }
  return JSON.stringify({
    nbformat: 4,
    nbformat_minor: 5,
    metadata: { kernelspec: { name: 'python3', display_name: 'Python 3', language: 'python' } },
    cells: cells.map(({ python, shows }, i) => ({
      id: `cell-${i}`,
      cell_type: 'code',
      metadata: {},
      execution_count: null,
      source: python,
      outputs: shows ? [{ output_type: 'display_data', metadata: {}, data: shown[shows] }] : [],
    })),
  })
}

/** JupyterLab on loopback, with its default settings and none of the user's. */
export async function startJupyter(folder: string): Promise<Notebook & { stop(): Promise<unknown> }> {
  const python = await pythonOf('jupyter')
  const cwd = fs.mkdtempSync(path.join(folder, 'jupyter-'))
  const [own, token] = [path.join(cwd, '.jupyter'), randomUUID()]
  const env = {
    ...process.env,
    PATH: `${path.dirname(python)}${path.delimiter}${process.env.PATH}`,
    JUPYTER_TOKEN: token,
    ...Object.fromEntries(['JUPYTER_CONFIG_DIR', 'JUPYTER_DATA_DIR', 'IPYTHONDIR'].map((name) => [name, own])),
  }
  const child = spawn(python, ['-m', 'jupyterlab', ...FLAGS], { cwd, env, stdio: ['ignore', 'ignore', 'pipe'] })
  const ended = once(child, 'exit')
  const stop = (): Promise<unknown> => (child.kill(), ended)
  let log = ''
  child.stderr.on('data', (text) => (log += text))
  const [origin] = await until(() => {
    if (child.exitCode !== null) throw new Error(log)
    return /http:\/\/127\.0\.0\.1:[1-9]\d*/.exec(log)
  }).catch((error) => stop().then(() => Promise.reject(error)))

  return {
    stop,
    async add(cells, chart) {
      const name = `${randomUUID()}.ipynb`
      fs.writeFileSync(path.join(cwd, name), ipynb(cells, chart))
      // A user's own notebook is trusted, and so its tables are not sanitized.
      execFileSync(python, ['-m', 'jupyter', 'trust', name], { cwd, env, stdio: 'ignore' })
      return `${origin}/lab/workspaces/${randomUUID()}/tree/${name}?token=${token}`
    },
    cell: (index) => `.jp-Cell[data-windowed-list-index="${index}"]`,
    editor: '.cm-editor .cm-line',
    text: '.jp-OutputArea-output',
    table: '.jp-OutputArea-output td',
    chart: '.jp-OutputArea-output img',
    ready: '.jp-Notebook-ExecutionIndicator[data-status="idle"]',
  }
}
