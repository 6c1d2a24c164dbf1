'use client'
import { onDemand } from './ui/on-demand'

export default onDemand(() => import('./home/home-page').then((module) => module.HomePage))
