import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads'

/** Takes what has arrived on a port, one message at a time, without a turn of the event loop. */
export function* waitingMessages<Message>(port: MessagePort): Generator<Message> {
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) yield next.message
}
