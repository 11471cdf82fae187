// Sends long lists and deep trees as streams of JSON, a batch at a time.

import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { letOthersIn } from '../../core/pause.js';
import { batches } from '../../model/iterables.js';
import { JSON_TYPE } from './answers.js';

export const BATCH_SIZE = 250;

type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

async function* withPauses(pieces: Pieces): AsyncGenerator<string | Uint8Array> {
  for await (const piece of pieces) {
    yield piece;
    await letOthersIn();
  }
}

/**
 * The pieces are made only as fast as the client reads them, and no longer once the client has gone. For HEAD none is
 * made: Fastify would read them all, and throw them away.
 */
export function sendStream(reply: FastifyReply, pieces: Pieces, type: string = JSON_TYPE): FastifyReply {
  const isHead = reply.request.method === 'HEAD';
  return reply.type(type).send(Readable.from(isHead ? [] : withPauses(pieces), { objectMode: false }));
}

/** Maps a long list a batch at a time, with room for other requests in between. */
export async function* inBatches<T, R>(items: Iterable<T>, map: (batch: T[]) => Promise<R>): AsyncGenerator<R> {
  for (const batch of batches(items, BATCH_SIZE)) {
    yield await map(batch);
    await letOthersIn();
  }
}

export async function* jsonArray(parts: AsyncIterable<object[]>): AsyncGenerator<string> {
  let separator = '[';
  for await (const items of parts) {
    if (items.length === 0) continue;
    yield separator + JSON.stringify(items).slice(1, -1);
    separator = ',';
  }
  yield separator === '[' ? '[]' : ']';
}

export interface Visit<N> {
  node: N;
  /** Its place among its siblings, and its depth, both from 0. */
  index: number;
  depth: number;
  isLeaf: boolean;
}

/** Depth first, and without recursion, because a hierarchy can be any depth. */
export function* walk<N>(roots: N[], childrenOf: (node: N) => N[]): Generator<Visit<N>> {
  const path = [{ siblings: roots, next: 0 }];
  for (let level = path.at(-1); level; level = path.at(-1)) {
    const index = level.next;
    const node = level.siblings[index];
    level.next += 1;
    if (node === undefined) {
      path.pop();
      continue;
    }
    const children = childrenOf(node);
    yield { node, index, depth: path.length - 1, isLeaf: children.length === 0 };
    path.push({ siblings: children, next: 0 });
  }
}

/** A JSON array of nested nodes. `membersOf` gives each node's own members; the children go under `key`, except in a leaf. */
export async function* jsonForest<N>(
  visits: Iterable<Visit<N>>,
  key: string,
  membersOf: (batch: Visit<N>[]) => Promise<object[]>,
): AsyncGenerator<string> {
  // The number of nodes whose list of children is still to be closed.
  let open = 0;
  yield '[';
  yield* inBatches(visits, async (batch) => {
    const members = await membersOf(batch);
    let text = '';
    for (const [place, { index, depth, isLeaf }] of batch.entries()) {
      const own = JSON.stringify(members[place]);
      text += ']}'.repeat(open - depth);
      if (index > 0) text += ',';
      text += isLeaf ? own : `${own.slice(0, -1)},${JSON.stringify(key)}:[`;
      open = isLeaf ? depth : depth + 1;
    }
    return text;
  });
  yield `${']}'.repeat(open)}]`;
}
