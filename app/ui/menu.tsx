import clsx from 'clsx'
import { Check, ChevronRight, type LucideIcon } from 'lucide-react'
import { DropdownMenu } from 'radix-ui'
import { createContext, useContext, useRef, type ReactNode, type RefObject } from 'react'
import { keyLabels } from './key-combinations'

const panel = 'popup max-h-(--radix-dropdown-menu-content-available-height) min-w-48 overflow-y-auto p-1'

/** The chosen item's action. It runs once the menu has closed, so that it may move the focus. */
const Chosen = createContext<RefObject<(() => void) | null>>({ current: null })

interface MenuProps {
  trigger: ReactNode
  align?: 'start' | 'end'
  children: ReactNode
}

export function Menu({ trigger, align = 'end', children }: MenuProps): ReactNode {
  const chosenRef = useRef<(() => void) | null>(null)
  const runChosen = (): void => {
    if (chosenRef.current) queueMicrotask(chosenRef.current)
    chosenRef.current = null
  }
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align={align}
          sideOffset={4}
          collisionPadding={8}
          className={panel}
          onCloseAutoFocus={runChosen}
        >
          <Chosen value={chosenRef}>{children}</Chosen>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  )
}

interface MenuItemProps {
  icon?: LucideIcon
  keys?: string
  danger?: boolean
  disabled?: boolean
  onSelect: () => void
  children: ReactNode
}

export function MenuItem({ icon: Icon, keys, danger, disabled, onSelect, children }: MenuItemProps): ReactNode {
  const chosenRef = useContext(Chosen)
  return (
    <DropdownMenu.Item
      disabled={disabled}
      onSelect={() => (chosenRef.current = onSelect)}
      className={clsx('menu-item', danger && 'text-danger')}
    >
      {Icon && <Icon className={clsx(!danger && 'text-muted')} />}
      <span className="flex-1">{children}</span>
      {keys && (
        <span aria-hidden className="text-muted text-2xs pl-4 max-sm:hidden">
          {keyLabels(keys).join(' ')}
        </span>
      )}
    </DropdownMenu.Item>
  )
}

interface MenuCheckProps {
  checked: boolean
  /** Otherwise the menu stays open, so that several items can be changed. */
  closes?: boolean
  onChange: (checked: boolean) => void
  children: ReactNode
}

export function MenuCheck({ checked, closes, onChange, children }: MenuCheckProps): ReactNode {
  return (
    <DropdownMenu.CheckboxItem
      checked={checked}
      onCheckedChange={onChange}
      onSelect={(event) => closes || event.preventDefault()}
      className="menu-item"
    >
      <Check className={clsx('text-accent', !checked && 'invisible')} />
      {children}
    </DropdownMenu.CheckboxItem>
  )
}

/** Holds `MenuChoice`s, of which the one with this value is ticked. */
export const MenuChoices = DropdownMenu.RadioGroup

export function MenuChoice({
  value,
  disabled,
  onSelect,
  children,
}: Pick<MenuItemProps, 'disabled' | 'onSelect' | 'children'> & { value: string }): ReactNode {
  const chosenRef = useContext(Chosen)
  return (
    <DropdownMenu.RadioItem
      value={value}
      disabled={disabled}
      onSelect={() => (chosenRef.current = onSelect)}
      className="menu-item group"
    >
      <Check className="text-accent invisible group-aria-checked:visible" />
      {children}
    </DropdownMenu.RadioItem>
  )
}

export function Submenu({
  icon: Icon,
  label,
  children,
}: {
  icon: LucideIcon
  label: string
  children: ReactNode
}): ReactNode {
  return (
    <DropdownMenu.Sub>
      <DropdownMenu.SubTrigger className="menu-item">
        <Icon className="text-muted" />
        <span className="flex-1">{label}</span>
        <ChevronRight className="text-muted" />
      </DropdownMenu.SubTrigger>
      <DropdownMenu.Portal>
        <DropdownMenu.SubContent collisionPadding={8} className={panel}>
          {children}
        </DropdownMenu.SubContent>
      </DropdownMenu.Portal>
    </DropdownMenu.Sub>
  )
}

export function MenuSeparator(): ReactNode {
  return <DropdownMenu.Separator className="bg-line -mx-1 my-1 h-px first:hidden last:hidden" />
}

export function MenuLabel({ children }: { children: ReactNode }): ReactNode {
  return <DropdownMenu.Label className="text-muted max-w-64 px-2 py-1 text-xs">{children}</DropdownMenu.Label>
}
