'use client'
import dynamic from 'next/dynamic'

export default dynamic(() => import('../../note/note-page').then((module) => module.NotePage), { ssr: false })
