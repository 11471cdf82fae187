// These routes read and edit lists and their nodes under /admin/lists.

import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { readableProjects, readableSchemes } from '../../core/read/filtered-lists.js';
import { isSubtreeInUse } from '../../core/read/in-use.js';
import { seenBy } from '../../core/read/reader.js';
import type { Actor } from '../../model/access.js';
import { invalid, TermariumError } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import { sendTagged } from '../shared/answers.js';
import type { Api } from '../shared/api.js';
import { bareInfoOf, type DspList, findNode, infoOf, type ListNode } from './find.js';
import { commentsOf, describeNodes, rootInfoOf } from './nodes.js';
import { projectAt, projectWhere } from './project-routes.js';
import * as shapes from './shapes.js';
import { adminNodes, sendTree } from './trees.js';
import {
  createList,
  createNode,
  type ListEditor,
  moveNode,
  parentIn,
  updateContent,
  writeAt,
  writeIn,
} from './writes.js';

const { tags, iriParams: params, content, text } = shapes;

declare module 'fastify' {
  interface FastifyContextConfig {
    /** A write on which an unknown node is 404, not 400. */
    findsFirst?: boolean;
  }
}

function checkAgreement(field: string, inBody: string, inPath: string): void {
  if (inBody !== inPath) throw invalid(`${field}: it differs from the IRI in the path`);
}

async function projectNamedIn(
  database: Database,
  actor: Actor,
  { projectIri, projectShortcode }: { projectIri?: string; projectShortcode?: string },
): Promise<Project | undefined> {
  if (projectIri !== undefined && projectShortcode !== undefined)
    throw invalid('Give projectIri or projectShortcode, not both');
  if (projectIri !== undefined) return projectAt(database, actor, projectIri);
  return projectShortcode === undefined ? undefined : projectWhere(database, actor, 'shortcode', projectShortcode);
}

function readRoutes(api: Api, database: Database): void {
  const querystring = z.object({ projectIri: z.string().optional(), projectShortcode: z.string().optional() });
  const lists = z.object({ lists: z.array(shapes.rootInfo) });
  api.get(
    '/lists',
    { schema: { tags, summary: 'All lists, or those of one project', querystring, response: { 200: lists } } },
    async ({ actor, query }) => {
      const named = await projectNamedIn(database, actor, query);
      const projects = new Map((await readableProjects(database, actor)).map((project) => [project.id, project]));
      const schemes = new Map((await readableSchemes(database, actor, named?.id)).map((scheme) => [scheme.id, scheme]));
      const roots = (await describeNodes(seenBy(database, actor), [...schemes.keys()])).flatMap((described) => {
        const scheme = schemes.get(described.resource.id);
        const project = projects.get(described.resource.project);
        return scheme && project ? rootInfoOf(described, scheme.settings, project) : [];
      });
      return { lists: roots };
    },
  );

  const tree = z.union([shapes.list, shapes.node]);
  api.get(
    '/lists/:iri',
    { schema: { tags, params, summary: 'A whole list, or a node with its own children', response: { 200: tree } } },
    async (request, reply) => {
      const scoped = seenBy(database, request.actor);
      const node = await findNode(scoped, request.actor, request.params.iri);
      const info = await infoOf(scoped, node);
      const around = (children: unknown): object => ({ [node.isRoot ? 'list' : 'node']: { ...info, children } });
      return sendTree(scoped, reply, node, node.lists[0], {
        ...adminNodes(node.lists[0]),
        around,
        isOneLevel: !node.isRoot,
      });
    },
  );

  for (const path of ['/lists/:iri/info', '/lists/infos/:iri', '/lists/nodes/:iri']) {
    api.get(
      path,
      { schema: { tags, params, summary: 'A list or node without its children', response: { 200: shapes.info } } },
      async (request, reply) => {
        const scoped = seenBy(database, request.actor);
        const node = await findNode(scoped, request.actor, request.params.iri);
        return sendTagged(reply, node.resource.revision, JSON.stringify(await infoOf(scoped, node)));
      },
    );
  }

  const verdict = z.object({ listIri: z.string(), canDeleteList: z.boolean() });
  api.get(
    '/lists/candelete/:iri',
    { schema: { tags, params, summary: 'Whether it and all below it are unused', response: { 200: verdict } } },
    async ({ actor, params: { iri } }) => {
      const node = await findNode(seenBy(database, actor), actor, iri).catch((error: unknown) => {
        if (!(error instanceof TermariumError && error.code === 'not-found')) throw error;
      });
      return { listIri: iri, canDeleteList: !node || !(await isSubtreeInUse(database, actor, node.resource)) };
    },
  );
}

/** The answer is read within the write, so that its ETag is that of this change. */
async function answerFor({ database }: ListEditor, node: ListNode): Promise<[revision: number, body: string]> {
  return [node.resource.revision, JSON.stringify(await infoOf(database, node))];
}

function contentRoutes(api: Api, database: Database): void {
  const id = z.string().nullish().describe('A custom IRI');
  const labels = z.array(text);
  const newList = content.extend({ id, projectIri: z.string(), labels });
  api.post(
    '/lists',
    { schema: { tags, summary: 'Create a list', body: newList, response: { 200: shapes.list } } },
    async (request, reply) => {
      const project = await projectAt(database, request.actor, request.body.projectIri);
      const node = await writeIn(database, request, project, (editor) => createList(editor, request.body));
      const info = await infoOf(seenBy(database, request.actor), node);
      return sendTagged(reply, node.resource.revision, JSON.stringify({ list: { ...info, children: [] } }));
    },
  );

  const response = { 200: shapes.info };
  const newNode = newList.extend({ parentNodeIri: z.string(), position: shapes.position.nullish() });
  api.post(
    '/lists/:iri',
    { schema: { tags, params, summary: 'Create a node', body: newNode, response } },
    async (request, reply) => {
      const {
        body,
        params: { iri },
      } = request;
      checkAgreement('parentNodeIri', body.parentNodeIri, iri);
      const answer = await writeAt(database, request, iri, body.projectIri, async (editor, parent) =>
        answerFor(editor, await createNode(editor, parent, body)),
      );
      return sendTagged(reply, ...answer);
    },
  );

  const update = async (
    request: FastifyRequest<{ Params: { iri: string } }>,
    reply: FastifyReply,
    body: shapes.NodeContent,
    projectIri?: string,
  ): Promise<void> => {
    const answer = await writeAt(database, request, request.params.iri, projectIri, async (editor, node) =>
      answerFor(editor, await updateContent(editor, node, body)),
    );
    return sendTagged(reply, ...answer);
  };
  const changes = content.extend({ listIri: z.string(), projectIri: z.string() });
  api.put(
    '/lists/:iri',
    { schema: { tags, params, summary: 'Replace the name, labels or comments', body: changes, response } },
    (request, reply) => {
      checkAgreement('listIri', request.body.listIri, request.params.iri);
      return update(request, reply, request.body, request.body.projectIri);
    },
  );
  const parts: [string, z.ZodType<shapes.NodeContent>][] = [
    ['name', z.object({ name: z.string() })],
    ['labels', z.object({ labels: labels.min(1) })],
    ['comments', z.object({ comments: labels.min(1) })],
  ];
  for (const [part, body] of parts)
    api.put(
      `/lists/:iri/${part}`,
      { schema: { tags, params, summary: `Replace the ${part}`, body, response } },
      (request, reply) => update(request, reply, request.body),
    );

  const cleared = z.object({ nodeIri: z.string(), commentsDeleted: z.boolean() });
  api.delete(
    '/lists/comments/:iri',
    {
      config: { findsFirst: true },
      schema: { tags, params, summary: "Delete a node's comments", response: { 200: cleared } },
    },
    (request) =>
      writeAt(database, request, request.params.iri, undefined, async (editor, node) => {
        if (node.isRoot) throw invalid('The comments of a root cannot be deleted this way');
        if (commentsOf(node).length === 0) throw invalid('The node has no comments');
        await updateContent(editor, node, { comments: [] });
        return { nodeIri: request.params.iri, commentsDeleted: true };
      }),
  );
}

function structureRoutes(api: Api, database: Database): void {
  const sendParent = async (reply: FastifyReply, node: ListNode, list: DspList): Promise<void> => {
    const scoped = seenBy(database, reply.request.actor);
    const info = await bareInfoOf(scoped, node, list);
    return sendTree(scoped, reply, node, list, {
      ...adminNodes(list),
      around: (children) => ({ node: { ...info, children } }),
    });
  };

  const body = z.object({ parentNodeIri: z.string(), position: shapes.position });
  api.put(
    '/lists/:iri/position',
    { schema: { tags, params, summary: 'Move a node', body, response: { 200: shapes.parent } } },
    async (request, reply) => {
      const { parentNodeIri, position } = request.body;
      const [parent, list] = await writeAt(database, request, request.params.iri, undefined, async (editor, node) => {
        const moved = await moveNode(editor, node, await editor.find(parentNodeIri), position);
        return [await editor.find(parentNodeIri), moved] as const;
      });
      return sendParent(reply, parent, list);
    },
  );

  const deleted = z.union([shapes.parent, z.object({ iri: z.string(), deleted: z.boolean() })]);
  api.delete(
    '/lists/:iri',
    { schema: { tags, params, summary: 'Delete a list or node with all below it', response: { 200: deleted } } },
    async (request, reply) => {
      const { iri } = request.params;
      const [parent, list] = await writeAt(database, request, iri, undefined, async (editor, node) => {
        const above = node.isRoot ? undefined : await parentIn(editor, node.lists[0], node);
        await editor.apply(node, [{ op: 'delete', uri: iri, subtree: true }]);
        return [above && (await editor.find(above.resource.uri)), node.lists[0]] as const;
      });
      return parent ? sendParent(reply, parent, list) : { iri, deleted: true };
    },
  );
}

export function listRoutes(api: Api, database: Database): void {
  for (const routes of [readRoutes, contentRoutes, structureRoutes]) routes(api, database);
}
