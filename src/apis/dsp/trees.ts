import { randomUUID } from 'node:crypto';
import type { FastifyReply } from 'fastify';
import type { Described } from '../../core/read/described.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { childrenIn, strictTree } from '../../core/read/tree/strict-tree.js';
import { required } from '../../model/errors.js';
import { REVALIDATE } from '../shared/answers.js';
import { etagFor, isCached } from '../shared/etags.js';
import { jsonForest, sendStream, type Visit, walk } from '../shared/streams.js';
import { childInfoOf, describeNodes } from './nodes.js';
import type { List, Place } from './places.js';

export interface TreeShape {
  key: string;
  /** The answer, with this in the place of the children. */
  around(children: unknown): object;
  node(described: Described, visit: Visit<number>): object;
  isOneLevel?: boolean;
  type?: string;
}

export function adminNodes({ uri }: List): Pick<TreeShape, 'key' | 'node'> {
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
  place: Place,
  list: List,
  shape: TreeShape,
): Promise<void> {
  const { id, revision } = place.resource;
  const etag = etagFor(revision, String(place.project.changedAt));
  reply.header('etag', etag).header('cache-control', REVALIDATE);
  if (reply.request.method === 'GET' && isCached(reply.request, etag)) return reply.code(304).send();
  const tree = shape.isOneLevel
    ? new Map([[id, (await childrenIn(database, list.id, id)).shown]])
    : await strictTree(database, list.id, id);
  const roots = tree.get(id) ?? [];
  const marker = randomUUID();
  const [head = '', tail] = JSON.stringify(
    shape.around(roots.length === 0 && shape.key !== 'children' ? undefined : marker),
  ).split(`"${marker}"`);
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
