import '@xyflow/react/dist/base.css'
import {
  Handle,
  Panel,
  Position,
  ReactFlow,
  useReactFlow,
  useViewportStore,
  type Node,
  type NodeProps,
} from '@xyflow/react'
import clsx from 'clsx'
import { Maximize, Minus, Plus } from 'lucide-react'
import { useEffect, useMemo, type ReactNode } from 'react'
import type { PlanNode } from '../../notebook/job'
import { IconButton } from '../ui/button'
import { Popover } from '../ui/popover'
import { formatCount, formatDuration } from '../ui/quantities'
import { BOX, placeOperators } from './plan-layout'

type OperatorNode = Node<{ operator: PlanNode; slowest: boolean }>

const nodeTypes = { operator: Operator }
const FIT = { maxZoom: 1, padding: '16px' } as const
const READABLE_FIT = { ...FIT, minZoom: 0.4 }

export function PlanGraph({ root }: { root: PlanNode }): ReactNode {
  const { nodes, edges, height } = useMemo(() => {
    const placed = placeOperators(root)
    return {
      nodes: placed.map(({ id, x, y, operator, slowest }) => ({
        id,
        type: 'operator',
        position: { x, y },
        data: { operator, slowest },
        ...BOX,
      })),
      edges: placed.flatMap(({ id, parent }) =>
        parent ? [{ id, source: id, target: parent, style: { stroke: 'var(--line-strong)', strokeWidth: 1.5 } }] : [],
      ),
      height: Math.min(720, Math.max(...placed.map(({ y }) => y)) + BOX.height + 36),
    }
  }, [root])
  return (
    <div className="bg-sunken rounded-md border" style={{ height }}>
      <ReactFlow
        key={nodes.length}
        aria-label="Plan graph"
        className="bg-transparent! [&_.react-flow\_\_attribution]:bg-transparent! [&_a]:text-muted!"
        nodes={nodes}
        edges={edges}
        nodeTypes={nodeTypes}
        fitView
        fitViewOptions={READABLE_FIT}
        minZoom={0.1}
        nodesDraggable={false}
        nodesConnectable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        zoomOnScroll={false}
        preventScrolling={false}
        attributionPosition="bottom-left"
      >
        <Zoom />
      </ReactFlow>
    </div>
  )
}

function Zoom(): ReactNode {
  const flow = useReactFlow()
  const width = useViewportStore((state) => state.width)
  useEffect(() => void flow.fitView(READABLE_FIT), [flow, width])
  return (
    <Panel position="bottom-right" className="m-1! flex">
      <IconButton icon={Minus} label="Zoom out" onClick={() => flow.zoomOut()} />
      <IconButton icon={Plus} label="Zoom in" onClick={() => flow.zoomIn()} />
      <IconButton icon={Maximize} label="Fit the whole plan" onClick={() => flow.fitView(FIT)} />
    </Panel>
  )
}

function Operator({ data: { operator, slowest } }: NodeProps<OperatorNode>): ReactNode {
  const { name, detail, rows, millis } = operator
  const measures = [rows !== undefined && formatCount(rows, 'row'), millis !== undefined && formatDuration(millis)]
    .filter(Boolean)
    .join(' · ')
  const box = (
    <button
      style={BOX}
      className={clsx(
        'flex flex-col justify-center rounded-md border px-2.5 text-left text-xs',
        slowest ? 'border-warning bg-warning-soft' : 'border-line-strong bg-surface',
      )}
    >
      <span className="flex w-full items-baseline gap-2">
        <span className="truncate font-semibold">{name}</span>
        {slowest && <span className="text-warning text-2xs font-medium">slowest</span>}
        <span className="ml-auto flex-none tabular-nums">{measures}</span>
      </span>
      <span className="text-muted text-2xs w-full truncate font-mono">{detail}</span>
    </button>
  )
  return (
    <>
      <Handle type="target" position={Position.Top} className="invisible" />
      <Popover label={name} trigger={box}>
        <p className="font-semibold">{name}</p>
        <p className="max-w-md font-mono text-xs wrap-anywhere whitespace-pre-wrap">{detail}</p>
        <p className="text-muted text-xs">{measures}</p>
      </Popover>
      <Handle type="source" position={Position.Bottom} className="invisible" />
    </>
  )
}
