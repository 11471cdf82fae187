// Reads and writes the threads of comments that users attach to resources.

import { type Actor, hasRole, requireRole, requireUser } from '../model/access.js';
import { forbidden, invalid, notFound, required } from '../model/errors.js';
import type { Connection } from '../store/db/connection.js';
import { locate } from '../store/graph/find.js';
import * as stored from '../store/records/comments.js';
import type { Database } from './database.js';
import { findOnlyResource, findResource, type ResourceAddress } from './read/find.js';
import { readerFor, readerOn } from './read/reader.js';
import { isoTime } from './read/summaries.js';

const MAX_COMMENT_LENGTH = 20_000;

export interface ThreadView {
  id: number;
  status: 'open' | 'closed';
  comments: { id: number; author: string; body: string; createdAt: string; updatedAt: string | null }[];
}

function threadView({ id, closed, comments }: stored.Thread): ThreadView {
  return {
    id,
    status: closed ? 'closed' : 'open',
    comments: comments.map(({ id: commentId, author, body, createdAt, updatedAt }) => ({
      id: commentId,
      author,
      body,
      createdAt: isoTime(createdAt),
      updatedAt: updatedAt === null ? null : isoTime(updatedAt),
    })),
  };
}

function checkBody(body: string): string {
  if (body.trim() === '' || body.length > MAX_COMMENT_LENGTH)
    throw invalid(`body: a comment has 1 to ${MAX_COMMENT_LENGTH} characters`);
  return body;
}

async function readThread(tx: Connection, id: number): Promise<ThreadView> {
  const [thread] = await stored.findThreads(tx, { id });
  return threadView(required(thread, 'thread'));
}

/** Finds the thread, and checks that the actor may comment in it. */
async function threadFor(
  tx: Connection,
  actor: Actor,
  filter: { id: number } | { comment: number },
): Promise<stored.Thread & { institution: number }> {
  const reader = readerOn(tx, requireUser(actor));
  const [thread] = await stored.findThreads(tx, filter);
  const [located] = thread ? await locate(reader, { id: thread.resource }) : [];
  if (!thread || !located) throw notFound(`There is no such ${'id' in filter ? 'thread' : 'comment'}`);
  requireRole(actor, 'user', located.project.institution, 'comment');
  return { ...thread, institution: located.project.institution };
}

export async function listThreads(database: Database, actor: Actor, address: ResourceAddress): Promise<ThreadView[]> {
  const reader = readerFor(database, requireUser(actor));
  const { resource } = await findResource(reader, address);
  return (await stored.findThreads(reader, { resource: resource.id })).map(threadView);
}

export function startThread(
  database: Database,
  actor: Actor,
  address: ResourceAddress,
  body: string,
): Promise<ThreadView> {
  return database.write(async (tx) => {
    const { resource, project } = await findOnlyResource(readerOn(tx, requireUser(actor)), address);
    const user = requireRole(actor, 'user', project.institution, 'comment');
    const id = await stored.insertThread(tx, resource.id);
    await stored.insertComment(tx, id, user, checkBody(body));
    return readThread(tx, id);
  });
}

export function reply(database: Database, actor: Actor, id: number, body: string): Promise<ThreadView> {
  return database.write(async (tx) => {
    await threadFor(tx, actor, { id });
    await stored.insertComment(tx, id, requireUser(actor), checkBody(body));
    return readThread(tx, id);
  });
}

/** Whoever started the thread may close and reopen it, and so may editors. */
export function setThreadStatus(
  database: Database,
  actor: Actor,
  id: number,
  status: ThreadView['status'],
): Promise<ThreadView> {
  return database.write(async (tx) => {
    const { comments, institution } = await threadFor(tx, actor, { id });
    if (comments[0]?.account !== actor?.id)
      requireRole(actor, 'editor', institution, "close or reopen someone else's thread");
    await stored.setThreadClosed(tx, id, status === 'closed');
    return readThread(tx, id);
  });
}

async function commentFor(
  tx: Connection,
  actor: Actor,
  id: number,
): Promise<{ comment: stored.Comment; isAuthor: boolean; isAdministrator: boolean }> {
  const { comments, institution } = await threadFor(tx, actor, { comment: id });
  const comment = required(
    comments.find((each) => each.id === id),
    'comment',
  );
  return {
    comment,
    isAuthor: comment.account === actor?.id,
    isAdministrator: hasRole(actor, 'administrator', institution),
  };
}

export function editComment(database: Database, actor: Actor, id: number, body: string): Promise<ThreadView> {
  return database.write(async (tx) => {
    const { comment, isAuthor } = await commentFor(tx, actor, id);
    if (!isAuthor) throw forbidden('Only its author can change a comment');
    await stored.updateComment(tx, id, checkBody(body));
    return readThread(tx, comment.thread);
  });
}

export function deleteComment(database: Database, actor: Actor, id: number): Promise<void> {
  return database.write(async (tx) => {
    const { comment, isAuthor, isAdministrator } = await commentFor(tx, actor, id);
    if (!isAuthor && !isAdministrator) throw forbidden('Only its author or an administrator can delete a comment');
    await stored.deleteComment(tx, comment);
  });
}
