// Finds cycles and ancestors in any directed graph.

/**
 * The strongly connected components, each after all that it leads to (Tarjan's algorithm, without
 * recursion because a hierarchy can be any depth).
 */
export function components<N>(nodes: Iterable<N>, next: (node: N) => readonly N[]): N[][] {
  interface Visit {
    node: N;
    /** How many nodes were entered before it. */
    order: number;
    /** The lowest order of an unfinished node that it leads to. */
    lowest: number;
    /** The index of the next neighbour to follow. */
    edge: number;
  }
  const DONE = Number.POSITIVE_INFINITY;
  const orders = new Map<N, number>();
  const open: N[] = [];
  const path: Visit[] = [];
  const found: N[][] = [];
  const enter = (node: N): void => {
    path.push({ node, order: orders.size, lowest: orders.size, edge: 0 });
    orders.set(node, orders.size);
    open.push(node);
  };
  const leave = (visit: Visit): void => {
    path.pop();
    const caller = path.at(-1);
    if (caller) caller.lowest = Math.min(caller.lowest, visit.lowest);
    if (visit.lowest !== visit.order) return;
    const component = open.splice(open.lastIndexOf(visit.node));
    for (const member of component) orders.set(member, DONE);
    found.push(component);
  };
  for (const start of nodes) {
    if (!orders.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const neighbour = next(visit.node)[visit.edge++];
      const order = neighbour === undefined ? undefined : orders.get(neighbour);
      if (neighbour === undefined) leave(visit);
      else if (order === undefined) enter(neighbour);
      else visit.lowest = Math.min(visit.lowest, order);
    }
  }
  return found;
}

/** All that can be reached from the start, nearest first, each with the node that it was reached from. */
function explore<N>(start: N, next: (node: N) => readonly N[]): Map<N, N | undefined> {
  const cameFrom = new Map<N, N | undefined>([[start, undefined]]);
  for (const node of cameFrom.keys()) {
    for (const neighbour of next(node)) if (!cameFrom.has(neighbour)) cameFrom.set(neighbour, node);
  }
  return cameFrom;
}

/** The node and all above it. */
export function withAncestors<N>(node: N, parentsOf: (node: N) => readonly N[]): Set<N> {
  return new Set(explore(node, parentsOf).keys());
}

/**
 * The one test for cycles, for any number of children of one parent. For a child it gives the shortest cycle that a
 * link to the parent closes, from the parent up to the child; undefined if there is none.
 */
export function cycleTest<N>(parent: N, parentsOf: (node: N) => readonly N[]): (child: N) => N[] | undefined {
  const cameFrom = explore(parent, parentsOf);
  return (child) => {
    if (!cameFrom.has(child)) return undefined;
    const path: N[] = [];
    for (let step: N | undefined = child; step !== undefined; step = cameFrom.get(step)) path.push(step);
    return path.reverse();
  };
}
