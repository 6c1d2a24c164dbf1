'use client'
import { onDemand } from '../../ui/on-demand'

export default onDemand(() => import('../../note/note-page').then((module) => module.NotePage))
