import { mkdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from './testing/fixtures'
import { rowOf } from './testing/note-page'

test('a file is uploaded into a folder, replaced only on request, previewed and read', async ({
  openNote,
  page,
  gondola,
}) => {
  mkdirSync(path.join(gondola.folder, 'inbox'))
  const note = await openNote('')
  const name = "Ann's fruit [1].csv"
  const upload = async (text) => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), note.button('Upload').click()])
    await chooser.setFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) })
  }
  await note.button('Files').click()
  await note.button('inbox').click()
  await page.getByText('This folder is empty').waitFor()
  await upload('fruit,n\nfig,1\n')
  await expect(rowOf(page.getByRole('dialog'), 1)).toHaveText(['fig', '1'])
  await note.button('Close').click()
  await note.button(`${name} 14 B`).waitFor()

  await upload('fruit,n\nlime,25\n')
  await note.button('Replace').waitFor()
  expect(readFileSync(path.join(gondola.folder, 'inbox', name), 'utf8')).toContain('fig')
  await note.button('Replace').click()
  await note.button('Read it in a new paragraph').click()
  await expect(rowOf(note.paragraph(2), 1)).toHaveText(['lime', '25'])
})

test('a file dragged over a note opens the Files panel, which takes it', async ({ openNote, page }) => {
  await openNote('')
  const dataTransfer = await page.evaluateHandle(() => {
    const dragged = new DataTransfer()
    dragged.items.add(new File(['price;town\n1,5;Oslo\n2,25;Lima\n'], 'prices.csv'))
    return dragged
  })
  await page.getByRole('main').dispatchEvent('dragover', { dataTransfer })
  await page.getByText('Working folder').dispatchEvent('drop', { dataTransfer })
  await expect(rowOf(page.getByRole('dialog'), 2)).toHaveText(['2.25', 'Lima'])
})
