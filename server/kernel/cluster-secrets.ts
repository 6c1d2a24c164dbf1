import { parseClusterUrl, secretsOf } from '../../notebook/cluster-url'
import type { FromKernel } from '../../notebook/kernel-messages'
import { withPasswordsHidden, withSecretsHidden } from '../run/hide-passwords'

/** Blanks a cluster's token in what a kernel reports. A cluster or a proxy may quote it in a refusal. */
export class ClusterSecrets {
  readonly #secrets: Set<string>

  constructor(url: string | undefined) {
    const secrets = url === undefined ? [] : secretsOf(parseClusterUrl(url))
    this.#secrets = new Set(secrets.flatMap((secret) => [encodeURIComponent(secret), secret]))
  }

  inText(text: string): string {
    return withSecretsHidden(text, this.#secrets)
  }

  inMessage(message: FromKernel): FromKernel {
    switch (message.type) {
      case 'output':
        return { ...message, output: withPasswordsHidden(message.output, this.#secrets) }
      case 'job':
        return { ...message, job: withPasswordsHidden(message.job, this.#secrets) }
      case 'reply':
        return { ...message, error: message.error && this.inText(message.error) }
      case 'cluster':
        return { ...message, message: message.message && this.inText(message.message) }
      default:
        return message
    }
  }
}
