export interface Limits {
  /** Characters in a paragraph's text. */
  paragraphText: number
  /** Paragraphs in a note. */
  paragraphs: number
  /** Bytes in an imported note. */
  importedNote: number
  /** Characters of text output in a paragraph. */
  textOutput: number
  /** Tables, images and other outputs in a paragraph. */
  outputs: number
  /** Bytes in an uploaded file. */
  upload: number
}

export const DEFAULT_LIMITS: Limits = {
  paragraphText: 1_000_000,
  paragraphs: 2000,
  importedNote: 100_000_000,
  textOutput: 1_000_000,
  outputs: 1000,
  upload: 10_000_000_000,
}
