import clsx from 'clsx'
import type { LucideIcon } from 'lucide-react'
import { Tooltip } from 'radix-ui'
import type { ComponentProps, ReactNode } from 'react'
import { Keys } from './keys'

const tones = {
  primary: 'bg-accent text-on-accent enabled:hover:opacity-90 focus-visible:outline-offset-2',
  plain: 'border border-line-strong bg-surface enabled:hover:bg-hover',
  quiet: 'text-muted enabled:hover:bg-hover enabled:hover:text-ink aria-expanded:bg-hover',
  danger: 'border border-danger/40 bg-danger-soft text-danger enabled:hover:border-danger',
}

interface ButtonProps extends ComponentProps<'button'> {
  tone?: keyof typeof tones
  icon?: LucideIcon
  small?: boolean
}

export function Button({ tone = 'plain', icon: Icon, small, className, children, ...rest }: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      className={clsx(
        'inline-flex flex-none items-center justify-center gap-1.5 rounded-md font-medium whitespace-nowrap disabled:opacity-50',
        small ? 'h-6 px-2 text-xs' : 'h-7 px-2.5',
        tones[tone],
        className,
      )}
      {...rest}
    >
      {Icon && <Icon />}
      {children}
    </button>
  )
}

interface IconButtonProps extends ComponentProps<'button'> {
  icon: LucideIcon
  label: string
  keys?: string
}

/** A button with only an icon. Its label is its tooltip and its accessible name. */
export function IconButton({ icon: Icon, label, keys, className, ...rest }: IconButtonProps): ReactNode {
  return (
    <Tooltip.Root>
      <Tooltip.Trigger
        asChild
        // A menu gives the focus back to its button when it closes; after a click, that should show no tooltip.
        onFocus={(event) => event.currentTarget.matches(':focus-visible') || event.preventDefault()}
      >
        <button
          type="button"
          aria-label={label}
          className={clsx(
            'aria-pressed:bg-accent-soft! aria-pressed:text-accent! inline-flex size-6.5 flex-none items-center justify-center rounded-md disabled:opacity-40',
            tones.quiet,
            className,
          )}
          {...rest}
        >
          <Icon />
        </button>
      </Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content
          sideOffset={4}
          collisionPadding={8}
          className="popup flex items-center gap-2 px-2 py-1 text-xs"
        >
          {label}
          {keys && <Keys keys={keys} />}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  )
}
