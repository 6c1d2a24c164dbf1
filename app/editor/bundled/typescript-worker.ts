import { TypeScriptService, type Question, type Topic } from './typescript-service'

const service = fetch(new URL('paragraph-types.json', import.meta.url))
  .then((response) => response.json())
  .then((files: Record<string, string>) => new TypeScriptService(files))

self.onmessage = async ({ data, ports }: MessageEvent<{ topic: Topic; question: Question }>) => {
  let answer
  try {
    answer = (await service)[data.topic](data.question)
  } finally {
    ports[0].postMessage(answer)
  }
}
