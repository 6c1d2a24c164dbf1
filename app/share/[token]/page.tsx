'use client'
import dynamic from 'next/dynamic'

export default dynamic(() => import('../../report/link-page').then((module) => module.LinkPage), { ssr: false })
