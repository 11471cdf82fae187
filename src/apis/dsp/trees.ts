// Streams a list or node with its descendants as nested JSON.

import { randomUUID } from 'node:crypto';
import type { FastifyReply } from 'fastify';
import type { Described } from '../../core/read/described.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { childrenIn, strictTree } from '../../core/read/tree/strict-tree.js';
import { required } from '../../model/errors.js';
import { REVALIDATE } from '../shared/answers.js';
import { etagFor, isCached } from '../shared/etags.js';
import { jsonForest, sendStream, type Visit, walk } from '../shared/streams.js';
import type { DspList, ListNode } from './find.js';
import { childInfoOf, describeNodes } from './nodes.js';

export interface TreeShape {
  /** The member of a node that holds its children. */
  key: string;
  /** The answer, with this in the place of the children. */
  around(children: unknown): object;
  node(described: Described, visit: Visit<number>): object;
  isOneLevel?: boolean;
  type?: string;
}

export function adminNodes({ uri }: DspList): Pick<TreeShape, 'key' | 'node'> {
  return {
    key: 'children',
    node: (described, { index, isLeaf }) => ({
      ...childInfoOf(described, uri, index),
      ...(isLeaf && { children: [] }),
    }),
  };
}

/** A list can be as large as a vocabulary, so it streams. The project's last change stands in for a digest of the answer. */
export async function sendTree(
  database: ScopedDatabase,
  reply: FastifyReply,
  parent: ListNode,
  list: DspList,
  shape: TreeShape,
): Promise<void> {
  const { id, revision } = parent.resource;
  const etag = etagFor(revision, String(parent.project.changedAt));
  reply.header('etag', etag).header('cache-control', REVALIDATE);
  if (reply.request.method === 'GET' && isCached(reply.request, etag)) return reply.code(304).send();
  const tree = shape.isOneLevel
    ? new Map([[id, (await childrenIn(database, list.id, id)).shown]])
    : await strictTree(database, list.id, id);
  const roots = tree.get(id) ?? [];
  // The answer is written with a marker in the place of the children, which are then streamed between its two halves.
  const marker = randomUUID();
  const omitsChildren = roots.length === 0 && shape.key !== 'children';
  const [head = '', tail] = JSON.stringify(shape.around(omitsChildren ? undefined : marker)).split(`"${marker}"`);
  const pieces = async function* (): AsyncGenerator<string> {
    yield head;
    if (tail === undefined) return;
    yield* jsonForest(
      walk(roots, (node) => tree.get(node) ?? []),
      shape.key,
      async (batch) => {
        const all = await describeNodes(
          database,
          batch.map(({ node }) => node),
        );
        return batch.map((visit, index) => shape.node(required(all[index], 'node'), visit));
      },
    );
    yield tail;
  };
  return sendStream(reply, pieces(), shape.type);
}
