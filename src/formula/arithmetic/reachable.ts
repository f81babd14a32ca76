// The walk that every stage makes over its graph, of operations or of expressions.

export interface Walkable<Node> {
  /** Arguments have lower ids than their users. */
  id: number;
  args: readonly Node[];
  /** The last walk that came by. A set of the nodes seen would take several times as long. */
  lastWalk: number;
}

let walks = 0;

/** With one node in so many ids, laying them out by id is quicker than sorting. */
const DENSE = 32;

function inOrder<Node extends { id: number }>(nodes: Node[]): Node[] {
  let end = 0;
  for (let k = 0; k < nodes.length; k++) end = Math.max(end, nodes[k].id + 1);
  if (nodes.length * DENSE < end || nodes.length < DENSE) return nodes.sort((a, b) => a.id - b.id);
  const placeById = new Int32Array(end);
  for (let k = 0; k < nodes.length; k++) placeById[nodes[k].id] = k + 1;
  const ordered: Node[] = [];
  for (let id = 0; id < end; id++) if (placeById[id] > 0) ordered.push(nodes[placeById[id] - 1]);
  return ordered;
}

/** Adds the nodes that the walk has not met yet. */
function meet<Node extends Walkable<Node>>(nodes: readonly Node[], walk: number, found: Node[]): void {
  for (let k = 0; k < nodes.length; k++) {
    if (nodes[k].lastWalk === walk) continue;
    nodes[k].lastWalk = walk;
    found.push(nodes[k]);
  }
}

/** All that `roots` need, in no order. The walk does not look behind a node that `stopsAt`, which must not walk itself. */
export function unordered<Node extends Walkable<Node>>(
  roots: readonly Node[],
  stopsAt?: (node: Node) => boolean,
): Node[] {
  const walk = ++walks;
  const found: Node[] = [];
  meet(roots, walk, found);
  for (let k = 0; k < found.length; k++) if (!stopsAt?.(found[k])) meet(found[k].args, walk, found);
  return found;
}

/** The same, arguments first. */
export function reachable<Node extends Walkable<Node>>(
  roots: readonly Node[],
  stopsAt?: (node: Node) => boolean,
): Node[] {
  return inOrder(unordered(roots, stopsAt));
}
