'use client'
import { onDemand } from '../../ui/on-demand'

export default onDemand(() => import('../../report/link-page').then((module) => module.LinkPage))
