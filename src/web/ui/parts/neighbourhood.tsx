// Draws a concept and its neighbours: sideways as the server laid them out, or stacked on a phone.

import type { ReactNode } from 'react';
import { titleOf } from '../../common/names.js';
import type { GraphNode, Kinship, NeighbourGraph } from '../../common/shown.js';
import { useConceptUrl } from '../context.js';
import { Link } from './link.js';

/** The widest that a phone shows whole. */
const PHONE_WIDTH = 320;
const INDENT = 26;
const GAP = 7;
const CORNER_RADIUS = 6;
const STACKING_ORDER: Record<Kinship, number> = { broader: 0, self: 1, narrower: 2, related: 2 };

type Connector = (from: GraphNode, to: GraphNode) => string;

const curve: Connector = (from, to) => {
  const start = from.x + from.width / 2;
  const end = to.x - to.width / 2;
  const middle = (start + end) / 2;
  return `M${start} ${from.y}C${middle} ${from.y} ${middle} ${to.y} ${end} ${to.y}`;
};

const elbow: Connector = (from, to) => {
  const left = from.x - from.width / 2;
  // Parents join from the side, or one would seem to lie under another.
  if (from.kinship === 'broader')
    return `M${left} ${from.y}C1 ${from.y} 1 ${from.y} 1 ${from.y + 2 * GAP}V${to.y - GAP}q0 ${GAP} ${GAP} ${GAP}H${to.x}`;
  const trunk = left + INDENT / 2;
  return `M${trunk} ${from.y}V${to.y - GAP}q0 ${GAP} ${GAP} ${GAP}H${to.x - to.width / 2}`;
};

/** The same boxes, one below the other. */
function stacked({ nodeHeight, nodes }: NeighbourGraph): NeighbourGraph {
  const depthOf = ({ kinship }: GraphNode): number => STACKING_ORDER[kinship];
  const rows = nodes.toSorted((a, b) => depthOf(a) - depthOf(b));
  const margin = nodes.some(({ kinship }) => kinship === 'broader') ? INDENT / 2 : 0;
  const placed = nodes.map((node) => ({
    ...node,
    x: 1 + margin + (depthOf(node) > STACKING_ORDER.self ? INDENT : 0) + node.width / 2,
    y: (rows.indexOf(node) + 0.5) * (nodeHeight + GAP),
  }));
  const width = Math.max(...placed.map((node) => node.x + node.width / 2)) + 1;
  return { width, height: nodes.length * (nodeHeight + GAP), nodeHeight, nodes: placed };
}

function Box({
  node: { resource, kinship, caption, x, y, width },
  height,
}: {
  node: GraphNode;
  height: number;
}): ReactNode {
  const urlOf = useConceptUrl();
  const box = (
    <g className={`box ${kinship} ${resource ? '' : 'rest'}`}>
      <title>{resource ? titleOf(resource) : caption}</title>
      <rect
        x={x - width / 2}
        y={y - height / 2}
        width={width}
        height={height}
        rx={kinship === 'related' ? height / 2 : CORNER_RADIUS}
      />
      <text x={x} y={y} lang={resource?.label?.lang} direction={resource?.label?.direction}>
        {caption}
      </text>
    </g>
  );
  if (!resource || kinship === 'self' || resource.kind === 'external') return box;
  // The lists above hold the same links, so a keyboard need not pass them twice.
  return (
    <Link href={urlOf(resource)} tabIndex={-1}>
      {box}
    </Link>
  );
}

function Drawing({
  graph,
  connect,
  className,
}: {
  graph: NeighbourGraph;
  connect: Connector;
  className: string;
}): ReactNode {
  const { width, height, nodeHeight, nodes } = graph;
  const [self, ...others] = nodes;
  return (
    <svg
      className={`graph ${className}`}
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      aria-hidden="true"
    >
      {/* Backwards, so that solid lines lie over dashed ones. */}
      {self &&
        others
          .toReversed()
          .map((node) => (
            <path
              key={`${node.x} ${node.y}`}
              className={node.kinship}
              d={node.kinship === 'broader' ? connect(node, self) : connect(self, node)}
            />
          ))}
      {nodes.map((node) => (
        <Box key={`${node.x} ${node.y}`} node={node} height={nodeHeight} />
      ))}
    </svg>
  );
}

export function Neighbourhood({ graph }: { graph: NeighbourGraph }): ReactNode {
  const others = graph.nodes.slice(1);
  const isWide = graph.width > PHONE_WIDTH;
  return (
    <figure className="drawing">
      <Drawing graph={graph} connect={curve} className={isWide ? 'sideways' : ''} />
      {isWide && <Drawing graph={stacked(graph)} connect={elbow} className="stacked" />}
      <figcaption className="legend">
        {others.some(({ kinship }) => kinship !== 'related') && <span>From broader to narrower</span>}
        {others.some(({ kinship }) => kinship === 'related') && <span className="related">Related</span>}
      </figcaption>
    </figure>
  );
}
