import { TypeScriptService, type Question, type Topic } from './typescript-service'

/** scripts/build-editor.js fills this in. */
declare const PARAGRAPH_TYPES: Record<string, string>

const service = new TypeScriptService(PARAGRAPH_TYPES)

self.onmessage = ({ data, ports }: MessageEvent<{ topic: Topic; question: Question }>) => {
  let answer
  try {
    answer = service[data.topic](data.question)
  } finally {
    ports[0].postMessage(answer)
  }
}
