import type { ReactNode } from 'react';
import { titleOf } from '../../common/names.js';
import type { Graph, GraphNode } from '../../common/shown.js';
import { useConceptUrl } from '../context.js';
import { Wide } from './layout.js';
import { Link } from './link.js';

function curve(from: GraphNode, to: GraphNode): string {
  const [start, end] = [from.x + from.width / 2, to.x - to.width / 2];
  const middle = (start + end) / 2;
  return `M${start} ${from.y}C${middle} ${from.y} ${middle} ${to.y} ${end} ${to.y}`;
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
        rx={kinship === 'related' ? height / 2 : 6}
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

export function Neighbourhood({ graph: { width, height, nodeHeight, nodes } }: { graph: Graph }): ReactNode {
  const [self, ...others] = nodes;
  if (!self) return null;
  return (
    <figure className="drawing">
      <Wide label="Graph of the neighbours">
        <svg className="graph" width={width} height={height} viewBox={`0 0 ${width} ${height}`} aria-hidden="true">
          {others.map((node) => (
            <path
              key={`${node.x} ${node.y}`}
              className={node.kinship}
              d={node.kinship === 'broader' ? curve(node, self) : curve(self, node)}
            />
          ))}
          {nodes.map((node) => (
            <Box key={`${node.x} ${node.y}`} node={node} height={nodeHeight} />
          ))}
        </svg>
      </Wide>
      <figcaption className="legend">
        {others.some(({ kinship }) => kinship !== 'related') && <span>From broader to narrower</span>}
        {others.some(({ kinship }) => kinship === 'related') && <span className="related">Related</span>}
      </figcaption>
    </figure>
  );
}
