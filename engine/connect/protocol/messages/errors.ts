import type { Declarations } from './declaration'

export const ERRORS = {
  'google.protobuf.Any': { typeUrl: [1, 'string'], value: [2, 'bytes'] },
  FetchErrorDetailsRequest: {
    sessionId: [1, 'string'],
    clientObservedServerSideSessionId: [5, 'string', 'optional'],
    userContext: [2, 'UserContext'],
    errorId: [3, 'string'],
    clientType: [4, 'string', 'optional'],
  },
  FetchErrorDetailsResponse: {
    serverSideSessionId: [3, 'string'],
    sessionId: [4, 'string'],
    rootErrorIdx: [1, 'int32', 'optional'],
    errors: [2, 'FetchErrorDetailsResponse.Error', 'repeated'],
  },
  'FetchErrorDetailsResponse.Error': {
    errorTypeHierarchy: [1, 'string', 'repeated'],
    message: [2, 'string'],
    stackTrace: [3, 'FetchErrorDetailsResponse.StackTraceElement', 'repeated'],
    causeIdx: [4, 'int32', 'optional'],
    sparkThrowable: [5, 'FetchErrorDetailsResponse.SparkThrowable', 'optional'],
  },
  'FetchErrorDetailsResponse.StackTraceElement': {
    declaringClass: [1, 'string'],
    methodName: [2, 'string'],
    fileName: [3, 'string', 'optional'],
    lineNumber: [4, 'int32'],
  },
  'FetchErrorDetailsResponse.SparkThrowable': {
    errorClass: [1, 'string', 'optional'],
    messageParameters: [2, 'string', 'map'],
    queryContexts: [3, 'FetchErrorDetailsResponse.QueryContext', 'repeated'],
    sqlState: [4, 'string', 'optional'],
  },
  'FetchErrorDetailsResponse.QueryContext': {
    contextType: [10, 'FetchErrorDetailsResponse.QueryContext.ContextType'],
    objectType: [1, 'string'],
    objectName: [2, 'string'],
    startIndex: [3, 'int32'],
    stopIndex: [4, 'int32'],
    fragment: [5, 'string'],
    callSite: [6, 'string'],
    summary: [7, 'string'],
  },
  'google.rpc.Status': { code: [1, 'int32'], message: [2, 'string'], details: [3, 'google.protobuf.Any', 'repeated'] },
  'google.rpc.ErrorInfo': { reason: [1, 'string'], domain: [2, 'string'], metadata: [3, 'string', 'map'] },
} as const satisfies Declarations
