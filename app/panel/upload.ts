export interface Upload {
  noteId: string
  path: string
  file: File
  overwrite: boolean
  signal: AbortSignal
  onProgress: (fraction: number) => void
}

/** Streams a file into the note's working folder. It uses XMLHttpRequest because fetch reports no progress. */
export function upload({ noteId, path, file, overwrite, signal, onProgress }: Upload): Promise<void> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest()
    const query = new URLSearchParams({ path, overwrite: String(overwrite) })
    request.open('PUT', `/api/notebook/${encodeURIComponent(noteId)}/files?${query}`)
    request.responseType = 'json'
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / Math.max(1, total))
    request.onloadend = () => {
      if (request.status === 200 || signal.aborted) resolve()
      else
        reject(
          new Error(
            `${file.name} was not uploaded. ${request.response?.message ?? 'The connection broke, or it is a folder.'}`,
          ),
        )
    }
    signal.onabort = () => request.abort()
    request.send(file)
  })
}
