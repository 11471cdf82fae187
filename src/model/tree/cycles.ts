/**
 * The strongly connected components, each after all that it leads to (Tarjan's algorithm, without
 * recursion because a hierarchy can be any depth).
 */
export function components<N>(nodes: Iterable<N>, next: (node: N) => readonly N[]): N[][] {
  interface Visit {
    node: N;
    order: number;
    lowest: number;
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

/** A shortest path, both ends included. */
export function findPath<N>(from: N, to: N, next: (node: N) => readonly N[]): N[] | undefined {
  const cameFrom = new Map<N, N | undefined>([[from, undefined]]);
  for (const node of cameFrom.keys()) {
    if (node === to) {
      const path: N[] = [];
      for (let step: N | undefined = node; step !== undefined; step = cameFrom.get(step)) path.push(step);
      return path.reverse();
    }
    for (const neighbour of next(node)) if (!cameFrom.has(neighbour)) cameFrom.set(neighbour, node);
  }
  return undefined;
}
