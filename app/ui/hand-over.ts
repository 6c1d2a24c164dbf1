import { toast } from 'sonner'

/** Saves a blob, or what an address of this server answers, as a file. */
export function saveFile(content: Blob | string, name = ''): void {
  const link = document.createElement('a')
  link.href = typeof content === 'string' ? content : URL.createObjectURL(content)
  link.download = name
  link.click()
  if (typeof content !== 'string') setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
}

export async function copyText(text: string, what: string): Promise<void> {
  // The clipboard API is missing on a plain http address other than loopback.
  if (!navigator.clipboard) throw new Error('The browser allows copying only over https. Select the text and copy it.')
  await navigator.clipboard.writeText(text)
  toast(`${what} copied`)
}

export function pickFiles(accept?: string): Promise<File[]> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true, accept: accept ?? '' })
    input.onchange = () => resolve([...(input.files ?? [])])
    input.oncancel = () => resolve([])
    input.click()
  })
}
