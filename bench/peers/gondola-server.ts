import fs from 'node:fs'
import path from 'node:path'
import { serverProcess } from '../../server/testing/command-line'
import type { TestClient } from '../../server/testing/test-client'

/** Does some work with a new server, as its admin. */
export async function withServer<T>(folder: string, work: (admin: TestClient) => Promise<T>): Promise<T> {
  const { admin, stop } = await serverProcess(fs.mkdtempSync(path.join(folder, 'server-')))
  try {
    // The pages load in the background after the start, which is not what is being measured.
    await admin.fetch('GET', '/sign-in')
    return await work(admin)
  } finally {
    await stop('SIGTERM')
  }
}
