'use client'
import dynamic from 'next/dynamic'

export default dynamic(() => import('./home/home-page').then((module) => module.HomePage), { ssr: false })
