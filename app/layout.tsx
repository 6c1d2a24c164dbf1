import '@fontsource-variable/inter'
import '@fontsource-variable/jetbrains-mono'
import './styles/index.css'
import type { Metadata } from 'next'
import { connection } from 'next/server'
import type { ReactNode } from 'react'
import { Providers } from './ui/providers'

export const metadata: Metadata = { icons: '/icon.svg' }

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  // Pages are drawn per request, so that their scripts carry that request's Content-Security-Policy nonce.
  await connection()
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <script src="/theme.js" />
      </head>
      <body>
        <Providers>{children}</Providers>
      </body>
    </html>
  )
}
