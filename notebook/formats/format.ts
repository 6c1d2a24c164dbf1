export const NOTE_FORMATS = ['zpln', 'ipynb', 'md', 'html'] as const
export type NoteFormat = (typeof NOTE_FORMATS)[number]

export function formatOfFile(fileName: string): NoteFormat | undefined {
  const extension = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase()
  return extension === 'json' ? 'zpln' : NOTE_FORMATS.find((format) => format === extension)
}
