/** Spark Connect's gRPC service, as @grpc/grpc-js takes it. */
import type { MethodDefinition } from '@grpc/grpc-js'
import { decode, encode } from './codec'
import type { Decoded, Message } from './messages'

export const RPCS = {
  ExecutePlan: { request: 'ExecutePlanRequest', response: 'ExecutePlanResponse', stream: 'response' },
  ReattachExecute: { request: 'ReattachExecuteRequest', response: 'ExecutePlanResponse', stream: 'response' },
  ReleaseExecute: { request: 'ReleaseExecuteRequest', response: 'ReleaseExecuteResponse' },
  Interrupt: { request: 'InterruptRequest', response: 'InterruptResponse' },
  AnalyzePlan: { request: 'AnalyzePlanRequest', response: 'AnalyzePlanResponse' },
  Config: { request: 'ConfigRequest', response: 'ConfigResponse' },
  AddArtifacts: { request: 'AddArtifactsRequest', response: 'AddArtifactsResponse', stream: 'request' },
  ArtifactStatus: { request: 'ArtifactStatusesRequest', response: 'ArtifactStatusesResponse' },
  ReleaseSession: { request: 'ReleaseSessionRequest', response: 'ReleaseSessionResponse' },
  FetchErrorDetails: { request: 'FetchErrorDetailsRequest', response: 'FetchErrorDetailsResponse' },
} as const

export type RpcName = keyof typeof RPCS
export type RequestOf<R extends RpcName> = (typeof RPCS)[R]['request']
export type ResponseOf<R extends RpcName> = (typeof RPCS)[R]['response']

/** Spark's default for `spark.connect.grpc.maxInboundMessageSize`. */
export const MAX_MESSAGE_BYTES = 128 * 1024 * 1024

/** The trailer that holds a failed call's `google.rpc.Status`. */
export const STATUS_TRAILER = 'grpc-status-details-bin'
export const ERROR_INFO_URL = 'type.googleapis.com/google.rpc.ErrorInfo'

/** A call as its client sees it. */
export function methodOf<R extends RpcName>(rpc: R): MethodDefinition<Message<RequestOf<R>>, Decoded<ResponseOf<R>>> {
  const { request, response, stream } = RPCS[rpc] as { request: RequestOf<R>; response: ResponseOf<R>; stream?: string }
  return {
    path: `/spark.connect.SparkConnectService/${rpc}`,
    requestStream: stream === 'request',
    responseStream: stream === 'response',
    requestSerialize: (message) => encode(request, message),
    requestDeserialize: (bytes) => decode(request, bytes) as Message<RequestOf<R>>,
    responseSerialize: (message) => encode(response, message as Message<ResponseOf<R>>),
    responseDeserialize: (bytes) => decode(response, bytes),
  }
}
