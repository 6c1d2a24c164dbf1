// Lets a kernel's Python join the note's session on the cluster, without ever holding the cluster's token.
import { randomBytes, randomUUID } from 'node:crypto'
import * as grpc from '@grpc/grpc-js'
import { callers, currentCaller } from '../../local/jobs/caller'
import { SparkError } from '../../plan/errors'
import { decode, encode } from '../protocol/codec'
import type { Decoded } from '../protocol/messages'
import { methodOf, type RpcName, RPCS } from '../protocol/service'
import { actionOf } from '../server/calls'
import { type Endpoint, listen, writeTo } from '../server/endpoint'
import { statusOf } from '../server/errors'
import { isCallFailure, isPassing } from './client/failures'
import type { Session } from './client/session'
import type { ClusterBackend } from './cluster-backend'
import type { ClusterJob } from './jobs'

/** One of Python's runs, as a job of its paragraph. It may span several streams. */
interface Followed {
  readonly job: ClusterJob
  end(error?: unknown): void
}

const same = (bytes: Buffer): Buffer => bytes
const verbatim = (name: RpcName): grpc.MethodDefinition<Buffer, Buffer> => ({
  ...methodOf(name),
  ...{ requestSerialize: same, requestDeserialize: same, responseSerialize: same, responseDeserialize: same },
})

/**
 * Messages pass as bytes, so Python can use all that its Spark has. Only their session is changed, by adding fields at
 * the end, where they win.
 */
export class Relay {
  private readonly followed = new Map<string, Followed>()
  /** Python must see one session throughout, though the note's may be lost and made again. */
  private readonly serverSideSessionId = randomUUID()
  private owner = currentCaller()
  private endpoint?: Promise<Endpoint>

  constructor(private readonly backend: () => Promise<ClusterBackend>) {}

  /** The jobs that come in from now on are the caller's. */
  async connectUrl(): Promise<string> {
    this.owner = currentCaller()
    const handlers = Object.entries(RPCS).map(([name, rpc]) => [
      name,
      'stream' in rpc && rpc.stream === 'response' ? this.streamed(name as never) : this.answered(name as RpcName),
    ])
    return (await (this.endpoint ??= listen(Object.fromEntries(handlers), 0, randomBytes(24).toString('hex')))).url
  }

  private outward(name: RpcName, request: Buffer, { header }: Session): Buffer {
    return Buffer.concat([request, encode(RPCS[name].request, header)])
  }

  private inward(name: RpcName, response: Buffer, sessionId: string): Buffer {
    const { serverSideSessionId } = this
    return Buffer.concat([response, encode(RPCS[name].response, { sessionId, serverSideSessionId })])
  }

  /** Spark's own errors reach Python as they are. */
  private statusOf(error: unknown, session?: Session): Partial<grpc.StatusObject> {
    if (!isCallFailure(error)) return statusOf(error)
    const fault = session?.faultOf(error)
    if (fault) return statusOf(fault)
    const { code, details, metadata } = error
    return { code: isPassing(error) ? grpc.status.UNAVAILABLE : code, details, metadata }
  }

  private answered(name: RpcName) {
    return async (
      call: grpc.ServerUnaryCall<Buffer, Buffer> | grpc.ServerReadableStream<Buffer, Buffer>,
      reply: grpc.sendUnaryData<Buffer>,
    ): Promise<void> => {
      let session: Session | undefined
      try {
        const requests: Buffer[] = 'request' in call ? [call.request] : await call.toArray()
        const first = decode(RPCS[name].request, requests[0]) as Decoded<'ReleaseExecuteRequest'>
        // The session is the note's, and ends with its kernel.
        if (name === 'ReleaseSession') return reply(null, this.inward(name, Buffer.alloc(0), first.sessionId))
        if (first.releaseAll) this.followed.get(first.operationId)?.end(interruption())
        session = (await this.backend()).session
        const sent = requests.map((request) => this.outward(name, request, session!))
        reply(null, this.inward(name, await session.channel.ask(verbatim(name), sent), first.sessionId))
      } catch (error) {
        reply(this.statusOf(error, session))
      }
    }
  }

  private streamed(name: 'ExecutePlan' | 'ReattachExecute') {
    return async (call: grpc.ServerWritableStream<Buffer, Buffer>): Promise<void> => {
      let session: Session | undefined
      let followed: Followed | undefined
      try {
        const request = decode(RPCS[name].request, call.request) as Decoded<'ExecutePlanRequest'>
        const backend = await this.backend()
        session = backend.session
        followed = this.followed.get(request.operationId ?? '')
        if (name === 'ExecutePlan') followed ??= await this.follow(request, backend)
        const stream = session.channel.listen(verbatim(name), this.outward(name, call.request, session))
        call.on('cancelled', () => stream.cancel())
        for await (const bytes of stream) {
          const response = decode('ExecutePlanResponse', bytes)
          session.received(response)
          await followed?.job.observe(response)
          if (response.resultComplete) followed?.end()
          await writeTo(call, this.inward(name, bytes, request.sessionId))
        }
        call.end()
      } catch (error) {
        const status = this.statusOf(error, session)
        if (status.code !== grpc.status.UNAVAILABLE)
          followed?.end(status.details?.includes('OPERATION_CANCELED') ? interruption() : error)
        call.emit('error', status)
      }
    }
  }

  private async follow(
    { operationId = '', plan }: Decoded<'ExecutePlanRequest'>,
    backend: ClusterBackend,
  ): Promise<Followed> {
    await backend.statements.beforePlan(plan)
    return new Promise((started, refused) => {
      const work = (job: ClusterJob): Promise<void> =>
        new Promise((resolve, reject) => {
          const end = (error?: unknown): void => {
            this.followed.delete(operationId)
            if (error) return reject(error)
            job.settle()
            resolve()
          }
          job.signal.addEventListener('abort', () => {
            if (this.followed.has(operationId)) backend.session.interrupt(operationId).catch(() => {})
            end(job.signal.reason)
          })
          this.followed.set(operationId, { job, end })
          started({ job, end })
        })
      const caller = { ...this.owner, site: `${actionOf(plan)} from Python` }
      callers.run(caller, () => backend.clusterJobs.during(work)).catch(refused)
    })
  }
}

const interruption = (): SparkError => new SparkError('SPARK_JOB_CANCELLED', 'Python stopped the job.')
