import { createHash } from 'node:crypto'
import { crc32 } from 'node:zlib'
import { fail } from '../../../plan/errors'
import type { Message } from '../../protocol/messages'
import type { Session } from './session'

const CHUNK_BYTES = 1 << 20

const digests = new WeakMap<Uint8Array, string>()

function digestOf(bytes: Uint8Array): string {
  if (!digests.has(bytes)) digests.set(bytes, createHash('sha256').update(bytes).digest('hex'))
  return digests.get(bytes)!
}

/** What a session has uploaded. Each thing is named by its content, so it goes up once. */
export class Artifacts {
  private readonly uploads = new Map<string, Promise<void>>()

  constructor(private readonly session: Session) {}

  /** Gives the name under which executors find the file. */
  async file(bytes: Uint8Array, extension: string): Promise<string> {
    const name = `gondola-${digestOf(bytes).slice(0, 32)}.${extension}`
    await this.once(`files/${name}`, bytes)
    return name
  }

  /** Gives the hash by which a plan refers to a block in the driver's cache. */
  async cached(bytes: Uint8Array): Promise<string> {
    await this.once(`cache/${digestOf(bytes)}`, bytes)
    return digestOf(bytes)
  }

  private once(name: string, bytes: Uint8Array): Promise<void> {
    if (!this.uploads.has(name)) {
      const upload = this.upload(name, bytes)
      this.uploads.set(name, upload)
      upload.catch(() => this.uploads.delete(name))
    }
    return this.uploads.get(name)!
  }

  private async upload(name: string, bytes: Uint8Array): Promise<void> {
    // Spark finishes an upload only at a chunk that is not the first.
    const count = Math.max(2, Math.ceil(bytes.length / CHUNK_BYTES))
    const size = Math.ceil(bytes.length / count)
    const requests = Array.from({ length: count }, (_, i): Message<'AddArtifactsRequest'> => {
      const data = bytes.subarray(i * size, (i + 1) * size)
      const chunk = { data, crc: BigInt(crc32(data)) }
      const sizes = { totalBytes: BigInt(bytes.length), numChunks: BigInt(count) }
      return i === 0 ? { beginChunk: { name, ...sizes, initialChunk: chunk } } : { chunk }
    })
    const { artifacts } = await this.session.send('AddArtifacts', requests)
    if (!artifacts[0]?.isCrcSuccessful) fail('CLUSTER_REFUSED', 'An upload reached the cluster damaged. Run it again.')
  }
}
