// What a failed gRPC call means.
import { type ServiceError, status } from '@grpc/grpc-js'
import { SparkError } from '../../../plan/errors'
import { decode } from '../../protocol/codec'
import type { Decoded } from '../../protocol/messages'
import { ERROR_INFO_URL, STATUS_TRAILER } from '../../protocol/service'
import type { Address } from './channel'

export const isCallFailure = (error: unknown): error is ServiceError =>
  error instanceof Error && 'code' in error && 'metadata' in error

/** Absent when the failure is the connection's and not Spark's. */
export function errorInfoOf({ metadata }: ServiceError): Decoded<'google.rpc.ErrorInfo'> | undefined {
  const [trailer] = metadata.get(STATUS_TRAILER)
  const details = Buffer.isBuffer(trailer) ? decode('google.rpc.Status', trailer).details : []
  const found = details.find(({ typeUrl }) => typeUrl === ERROR_INFO_URL)
  return found && decode('google.rpc.ErrorInfo', found.value)
}

export const errorClassOf = (failure: ServiceError): string =>
  errorInfoOf(failure)?.metadata.errorClass ?? /^\[([A-Z_.]+)\]/.exec(failure.details)?.[1] ?? ''

/** Whether the same call may well succeed in a moment. */
export function isPassing(failure: ServiceError): boolean {
  if (errorClassOf(failure) === 'INVALID_CURSOR.DISCONNECTED') return true
  if (errorInfoOf(failure)) return false
  const wasReset = failure.code === status.INTERNAL && /RST_STREAM|ECONNRESET|EPIPE/.test(failure.details)
  return wasReset || [status.UNAVAILABLE, status.DEADLINE_EXCEEDED, status.CANCELLED].includes(failure.code)
}

export const isSessionGone = (failure: ServiceError): boolean =>
  /^INVALID_HANDLE\.SESSION_(CHANGED|CLOSED|NOT_FOUND)$/.test(errorClassOf(failure))

const howToTrust = (): string =>
  process.env.GRPC_DEFAULT_SSL_ROOTS_FILE_PATH
    ? 'Only the authorities in the file of GRPC_DEFAULT_SSL_ROOTS_FILE_PATH are trusted while that is set'
    : 'NODE_EXTRA_CA_CERTS adds an authority'

function causeOf({ code, details }: ServiceError, { host, tls }: Address): string {
  if (code === status.DEADLINE_EXCEEDED) return 'it did not answer in time. Check the host, the port and any firewall'
  if (code === status.UNIMPLEMENTED) return 'what answers there is not a Spark Connect server'
  if (/ECONNREFUSED/.test(details)) return 'nothing listens on that port. Is the Spark Connect server running?'
  if (/Name resolution failed|ENOTFOUND|EAI_AGAIN/.test(details)) return `the name ${host} was not found`
  if (/wrong version number|packet length too long|before secure TLS/i.test(details))
    return 'it does not speak TLS. Turn TLS off, or use the port of its TLS proxy'
  if (/Hostname\/IP does not match/.test(details)) return `its certificate is not for the name ${host}`
  if (/certificate has expired/.test(details)) return 'its certificate has expired'
  const certificate = /(?:self.signed|unable to (?:verify|get))[^.(:]*/i
  if (certificate.test(details))
    return `its certificate was refused: ${certificate.exec(details)![0].trim()}. ${howToTrust()}`
  const said = details.replace(/^No connection established\. Last error: |\.? ?Resolution note:.*$/gs, '')
  return `the connection broke (${said.trim()}). ${tls ? '' : 'Does it need TLS? '}Is it a Spark Connect server?`
}

/** For a failure that did not come from Spark's engine. */
export function connectionError(failure: ServiceError, address: Address): SparkError {
  const place = `${address.host}:${address.port}`
  if (failure.code === status.UNAUTHENTICATED || failure.code === status.PERMISSION_DENIED) {
    const fault = address.token === undefined ? 'needs a token' : 'refused the token'
    return new SparkError('CLUSTER_UNAUTHENTICATED', `The cluster at ${place} ${fault}.`)
  }
  if (failure.code === status.RESOURCE_EXHAUSTED)
    return new SparkError('CLUSTER_REFUSED', `The cluster at ${place} refused the request: ${failure.details}`)
  const cause = causeOf(failure, address).replace(/(?<!\?)$/, '.')
  return new SparkError('CLUSTER_UNREACHABLE', `The cluster at ${place} cannot be reached: ${cause}`)
}
