/** Takes the large local data that a client uploads apart from its plans. */
import { crc32 } from 'node:zlib'
import { unsupported } from '../../plan/errors'
import type { Decoded, Message } from '../protocol/messages'
import type { Session } from './session'
import { required } from './translate/expressions'

type Chunk = Decoded<'AddArtifactsRequest.ArtifactChunk'>

export function addArtifacts(
  requests: readonly Decoded<'AddArtifactsRequest'>[],
  session: Session,
): Message<'AddArtifactsResponse'> {
  const uploads: { name: string; chunks: Chunk[] }[] = []
  for (const { batch, beginChunk, chunk } of requests) {
    for (const { name, data } of batch?.artifacts ?? []) uploads.push({ name, chunks: [required(data, 'data')] })
    if (beginChunk) uploads.push({ name: beginChunk.name, chunks: [required(beginChunk.initialChunk, 'data')] })
    if (chunk) required(uploads.at(-1), 'the start of an upload').chunks.push(chunk)
  }
  const artifacts = uploads.map(({ name, chunks }) => {
    if (!name.startsWith('cache/'))
      unsupported("addArtifacts. Functions can import what is in the server's working folder or its Python")
    const isCrcSuccessful = chunks.every(({ data, crc }) => BigInt(crc32(data)) === crc)
    if (isCrcSuccessful) session.artifacts.set(name, Buffer.concat(chunks.map(({ data }) => data)))
    return { name, isCrcSuccessful }
  })
  return { artifacts }
}
