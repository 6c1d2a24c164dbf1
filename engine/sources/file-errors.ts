import { SparkError } from '../plan/errors'

export function unreadable(path: string, reason: string, errorClass = 'FAILED_READ_FILE.NO_HINT'): SparkError {
  return new SparkError(errorClass, `Cannot read ${path}: ${reason}`)
}

/** Whatever went wrong while a file was read, as an error that names the file. */
export function aboutFile(path: string, error: unknown): SparkError {
  if (error instanceof SparkError)
    return error.detail.includes(path) ? error : unreadable(path, error.detail, error.errorClass)
  const { code, message } = error as NodeJS.ErrnoException
  if (code === 'ENOENT') return unreadable(path, 'it is no longer there.', 'FAILED_READ_FILE.FILE_NOT_EXIST')
  return unreadable(path, code === 'EACCES' ? 'you do not have permission.' : `${message.replace(/\.$/, '')}.`)
}

export function* namingFile<T>(path: string, read: () => Iterable<T>): Generator<T> {
  try {
    yield* read()
  } catch (error) {
    throw aboutFile(path, error)
  }
}
