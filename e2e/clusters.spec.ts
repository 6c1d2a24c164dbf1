import { refusingCluster } from '../server/testing/refusing-cluster'
import { expect, test } from './testing/fixtures'
import { NotePage } from './testing/note-page'

const TOKEN = 'dapi-0123456789'

let cluster
test.beforeEach(async () => void (cluster = await refusingCluster()))
test.afterEach(() => cluster.close())

const picker = (page) => page.getByRole('button', { name: /^Engine: / })

test('the admin adds, tests, edits and removes a cluster, and its token never comes back', async ({
  ownGondola,
  page,
}) => {
  const received = []
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => received.push(String(payload))))
  await page.goto(ownGondola.link)
  const click = (name) => page.getByRole('button', { name, exact: true }).click()
  await click('Spark clusters')
  await click('Add a cluster')
  await page.getByLabel('Name', { exact: true }).fill('Big')
  await page.getByLabel('Spark Connect URL').fill('https://spark.invalid')
  await click('Save')
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('starts with sc://')

  await page.getByLabel('Token').fill(TOKEN)
  await page.getByLabel('Spark Connect URL').fill('sc://spark.invalid')
  await expect(page.getByLabel('Use TLS')).toBeChecked()
  await page.getByLabel('Spark Connect URL').fill(cluster.url)
  await click('Test the connection')
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('token')
  expect(cluster.seen[0]).toBe(`Bearer ${TOKEN}`)
  await click('Save')

  await click('Edit Big')
  await expect(page.getByLabel('Token', { exact: true })).toHaveValue('')
  await page.getByLabel('Name', { exact: true }).fill('Huge')
  await click('Save')
  await expect(page.getByRole('list', { name: 'Clusters' })).toContainText(/Huge.*token/)
  await click('Remove Huge')
  await click('Remove')
  await expect(page.getByText('No clusters yet')).toBeVisible()
  expect(received.join()).toContain(cluster.url)
  expect(received.join()).not.toContain(TOKEN)
})

test('the top bar moves a note to a cluster after a warning, and shows how the connection is', async ({
  ownGondola,
  page,
}) => {
  const { client } = ownGondola
  const id = await client.rest('POST', '', { paragraphs: [{ text: 'spark.range(3).count()' }] })
  await page.goto(ownGondola.address(`/notes/${id}`))
  const note = await new NotePage(page).opened()
  await note.run(1)
  await client.ask('cluster:save', { name: 'Big', url: cluster.url })

  await note.choose(picker(page), 'Big')
  await expect(page.getByRole('dialog')).toContainText('variables, temporary views and cached data are lost')
  await note.button('Cancel').click()
  await expect(picker(page)).toHaveAccessibleName('Engine: This machine')
  await note.choose(picker(page), 'Big')
  await note.button('Restart and switch').click()
  await expect(picker(page)).toHaveAccessibleName('Engine: Big, not connected')
  await note.run(1, 'Failed')
  await expect(picker(page)).toHaveAccessibleName('Engine: Big, cannot connect')

  await client.ask('cluster:remove', { name: 'Big' })
  await expect(picker(page)).toHaveAccessibleName('Engine: Big, missing')
  await note.start(1)
  await expect(note.paragraph(1).getByRole('alert')).toContainText('which this server does not have')
  await note.choose(picker(page), 'This machine')
  await expect(picker(page)).toHaveAccessibleName('Engine: This machine')
  await note.run(1)
})
