'use client';
import '@xyflow/react/dist/base.css';
import { Handle, MarkerType, type Node, type NodeProps, Position, ReactFlow } from '@xyflow/react';
import { ArrowDown } from 'lucide-react';
import { useLayoutEffect, useMemo, useRef, useState } from 'react';
import { type GraphLayout, layOut, groupIntoStages, type TraceStep } from './layout';
import { StepCard } from './step-card';

/** The widths to try for a step. Below the last, its words would be cut short. */
const WIDTHS = [248, 208, 178];
const LINE = 'var(--color-line-strong)';

function StepNode({ data }: NodeProps<Node<TraceStep>>) {
  return (
    <>
      <Handle type="target" position={Position.Top} className="invisible" />
      <StepCard step={data} />
      <Handle type="source" position={Position.Bottom} className="invisible" />
    </>
  );
}

const NODE_TYPES = { step: StepNode };

function Drawing({ layout: { boxes, links, size } }: { layout: GraphLayout }) {
  const nodes = useMemo(
    () => boxes.map(({ step, ...box }) => ({ id: step.id, type: 'step', data: step, ...box })),
    [boxes],
  );
  const edges = links.map((link) => ({
    ...link,
    style: { stroke: LINE, strokeWidth: 1.5 },
    markerEnd: { type: MarkerType.Arrow, color: LINE },
  }));
  return (
    <div style={size} className="mx-auto [&_.react-flow\_\_pane]:touch-auto!">
      <ReactFlow
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        nodesDraggable={false}
        nodesConnectable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        elementsSelectable={false}
        panOnDrag={false}
        zoomOnScroll={false}
        zoomOnPinch={false}
        zoomOnDoubleClick={false}
        preventScrolling={false}
        proOptions={{ hideAttribution: true }}
      />
    </div>
  );
}

function Stages({ layout }: { layout: GraphLayout }) {
  return (
    <ol className="p-3">
      {groupIntoStages(layout).map((steps, at) => (
        <li key={at}>
          {at > 0 && <ArrowDown aria-hidden className="mx-auto my-1.5 size-4 text-muted" />}
          <ul className="flex flex-wrap justify-center gap-1.5">
            {steps.map((step) => (
              <li key={step.id} className="h-12 w-full sm:w-56">
                <StepCard step={step} />
              </li>
            ))}
          </ul>
        </li>
      ))}
    </ol>
  );
}

/** Drawn with its arrows where that fits, and otherwise, as on a phone, stage under stage. */
export default function ProvenanceGraph({ steps }: { steps: readonly TraceStep[] }) {
  const layouts = useMemo(() => WIDTHS.map((width) => layOut(steps, width)), [steps]);
  const frame = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(Infinity);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setRoom(entry!.contentRect.width));
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);
  const fitting = layouts.find(({ size }) => size.width <= room);
  return (
    <div
      ref={frame}
      role="group"
      aria-label="Graph of where the rule came from"
      className="overflow-hidden rounded-lg border bg-sunken/50"
    >
      {/* React Flow loses its edges when nodes change under it, so a new layout starts afresh. */}
      {fitting ? (
        <Drawing key={JSON.stringify(fitting.boxes)} layout={fitting} />
      ) : (
        <Stages layout={layouts[0]!} />
      )}
    </div>
  );
}
