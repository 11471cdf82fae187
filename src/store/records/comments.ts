// Reads and writes the threads of comments on a resource.

import type { User } from '../../model/access.js';
import { required } from '../../model/errors.js';
import { groupBy } from '../../model/iterables.js';
import type { Connection } from '../db/connection.js';

export interface Comment {
  id: number;
  thread: number;
  account: number | null;
  author: string;
  body: string;
  createdAt: number;
  updatedAt: number | null;
}

export interface Thread {
  id: number;
  resource: number;
  closed: boolean;
  comments: Comment[];
}

export async function findThreads(
  { db }: Connection,
  filter: { id: number } | { resource: number } | { comment: number },
): Promise<Thread[]> {
  const rows = await db
    .selectFrom('thread as t')
    .innerJoin('comment as c', 'c.thread', 't.id')
    .select([
      't.resource',
      't.closed',
      'c.id',
      'c.thread',
      'c.account',
      'c.author',
      'c.body',
      'c.created_at as createdAt',
      'c.updated_at as updatedAt',
    ])
    .where((where) => {
      if ('resource' in filter) return where('t.resource', '=', filter.resource);
      return where(
        't.id',
        '=',
        'id' in filter ? filter.id : where.selectFrom('comment').select('thread').where('id', '=', filter.comment),
      );
    })
    .orderBy('t.id')
    .orderBy('c.id')
    .execute();
  return [...groupBy(rows, ({ thread }) => thread)].map(([id, comments]) => {
    const { resource, closed } = required(comments[0], 'comment');
    return { id, resource, closed: closed === 1, comments };
  });
}

export async function insertThread({ db }: Connection, resource: number): Promise<number> {
  return (await db.insertInto('thread').values({ resource, closed: 0 }).returning('id').executeTakeFirstOrThrow()).id;
}

export async function setThreadClosed({ db }: Connection, id: number, closed: boolean): Promise<void> {
  await db
    .updateTable('thread')
    .set({ closed: Number(closed) })
    .where('id', '=', id)
    .execute();
}

export async function insertComment({ db }: Connection, thread: number, user: User, body: string): Promise<void> {
  await db
    .insertInto('comment')
    .values({ thread, account: user.id, author: user.name, body, created_at: Date.now(), updated_at: null })
    .execute();
}

export async function updateComment({ db }: Connection, id: number, body: string): Promise<void> {
  await db.updateTable('comment').set({ body, updated_at: Date.now() }).where('id', '=', id).execute();
}

/** Deleting the last comment of a thread deletes the thread too. */
export async function deleteComment({ db }: Connection, { id, thread }: Comment): Promise<void> {
  await db.deleteFrom('comment').where('id', '=', id).execute();
  await db
    .deleteFrom('thread')
    .where('id', '=', thread)
    .where(({ not, exists, selectFrom }) =>
      not(exists(selectFrom('comment').select('id').where('thread', '=', thread))),
    )
    .execute();
}
