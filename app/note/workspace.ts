import { createContext, useContext } from 'react'
import { createStore, useStore, type StoreApi } from 'zustand'
import type { Paragraph } from '../../notebook/note'
import { includesRole, type Role } from '../../notebook/sharing'
import { OpenNote, type OpenNoteState } from '../connection/open-note'

export type DialogName = 'palette' | 'shortcuts' | 'revisions' | 'schedule' | 'share' | 'clusters'
export type PanelName = 'outline' | 'variables' | 'tables' | 'cache' | 'files' | 'comments'

/** `frame` is the paragraph itself; `start` and `end` are in its code. */
export type FocusPlace = 'frame' | 'start' | 'end'

/** What only this page knows about the note. */
export interface ViewState {
  activeId?: string
  /** Where the active paragraph should take the focus, until it has. */
  focus?: FocusPlace
  dialog?: DialogName
  panel?: PanelName
  /** Shows the note as a report: results with no code. */
  report: boolean
}

/** An open note and this page's view of it: what every command works on. */
export class Workspace {
  readonly note: OpenNote
  /** A move of the focus that has been put off, and that a key must find done. */
  beforeNextKey: (() => void) | undefined
  readonly view: StoreApi<ViewState> = createStore<ViewState>(() => ({
    report: new URLSearchParams(location.search).has('report'),
  }))

  constructor(
    noteId: string,
    readonly navigate: (address: string) => void,
  ) {
    this.note = new OpenNote(noteId)
  }

  get paragraphs(): Paragraph[] {
    return this.note.state.note?.paragraphs ?? []
  }

  indexOf(paragraphId: string | undefined): number {
    return this.paragraphs.findIndex(({ id }) => id === paragraphId)
  }

  get active(): Paragraph | undefined {
    return this.paragraphs[this.indexOf(this.view.getState().activeId)]
  }

  activate(paragraphId: string): void {
    if (paragraphId === this.view.getState().activeId) return
    this.view.setState({ activeId: paragraphId, focus: undefined })
    this.note.awareness.setLocalState({ paragraphId })
  }

  focus(paragraphId: string | undefined, place: FocusPlace): void {
    if (paragraphId === undefined) return
    this.activate(paragraphId)
    this.view.setState({ focus: place })
  }

  /** The choice is kept in the address, so that a dashboard can be bookmarked. */
  toggleReport(): void {
    const report = !this.view.getState().report
    this.view.setState({ report })
    history.replaceState(null, '', location.pathname + (report ? '?report' : ''))
  }

  showDialog(dialog: DialogName | undefined): void {
    this.view.setState({ dialog })
  }
}

export const WorkspaceContext = createContext<Workspace | undefined>(undefined)

export function useWorkspace(): Workspace {
  return useContext(WorkspaceContext)!
}

export function useNoteState<Value>(pick: (state: OpenNoteState) => Value): Value {
  return useStore(useWorkspace().note.store, pick)
}

export function useViewState<Value>(pick: (state: ViewState) => Value): Value {
  return useStore(useWorkspace().view, pick)
}

export function useMay(needed: Role): boolean {
  return useNoteState(({ role }) => includesRole(role, needed))
}
