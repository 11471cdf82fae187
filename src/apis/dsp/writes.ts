// Creates, changes and moves lists and nodes under DSP's rules for names, IRIs and positions.

import { randomBytes } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import type { Database } from '../../core/database.js';
import { loadResources } from '../../core/read/described.js';
import { findHandles, reachFrom, readableProjects, readableSchemes } from '../../core/read/filtered-lists.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { seenBy } from '../../core/read/reader.js';
import { urisWithDspName } from '../../core/read/scheme-members.js';
import { type Children, childrenIn, shownParent } from '../../core/read/tree/strict-tree.js';
import { editIn } from '../../core/write/edit.js';
import { withProject } from '../../core/write/project-lock.js';
import type { Actor } from '../../model/access.js';
import { dspUri } from '../../model/dsp.js';
import type { Operation } from '../../model/editing/change.js';
import { exists } from '../../model/editing/lifecycle.js';
import { invalid, required } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import { BROADER } from '../../model/rdf/relations.js';
import { checkIri } from '../../model/rdf/uri.js';
import { nodeNameOf } from '../../model/resource.js';
import { cycleTest } from '../../model/tree/cycles.js';
import { expectedRevisions } from '../shared/etags.js';
import { type DspList, findOnlyNode, type ListNode } from './find.js';
import { checkName, contentEdits, NAMELESS, nameOf, newContent } from './nodes.js';
import { projectAt } from './project-routes.js';
import type { NodeContent } from './shapes.js';
import { LAST_POSITION } from './shapes.js';

const NODE_ID_BYTES = 16;

/** A project that one request has to itself. */
export interface ListEditor {
  database: ScopedDatabase;
  actor: Actor;
  project: Project;
  find(uri: string): Promise<ListNode>;
  /** `subject` is what `If-Match` is about. */
  apply(subject: ListNode | undefined, operations: Operation[]): Promise<void>;
}

export async function writeIn<T>(
  outer: Database,
  request: FastifyRequest,
  target: Project,
  work: (editor: ListEditor) => Promise<T>,
): Promise<T> {
  const { actor } = request;
  const revisions = expectedRevisions(request);
  return withProject(outer, actor, target, 'administrator', (database, project) =>
    work({
      database,
      actor,
      project,
      find: (uri) => findOnlyNode(database, actor, uri, project),
      async apply(subject, operations): Promise<void> {
        const expected = subject && revisions && { [subject.resource.uri]: revisions };
        if (operations.length > 0 || expected) await editIn(database, actor, project, { expected, operations });
      },
    }),
  );
}

/** With `projectIri`, the node must be in that project. */
export async function writeAt<T>(
  database: Database,
  request: FastifyRequest,
  uri: string,
  projectIri: string | undefined,
  work: (editor: ListEditor, node: ListNode) => Promise<T>,
): Promise<T> {
  const project =
    projectIri === undefined
      ? (await findOnlyNode(seenBy(database, request.actor), request.actor, uri)).project
      : await projectAt(database, request.actor, projectIri);
  return writeIn(database, request, project, async (editor) => work(editor, await editor.find(uri)));
}

/** Names are unique over all lists and nodes of a project. Undefined if there is no new name. */
async function freeName(
  { database, actor, project }: ListEditor,
  given: string | null | undefined,
  node?: ListNode,
): Promise<string | undefined> {
  if (given === undefined || given === null) return undefined;
  const name = checkName(given);
  if (node && name === nameOf(node.resource, node.isRoot ? node.lists[0].settings : undefined)) return undefined;
  const namesakes = (await readableSchemes(database, actor, project.id)).filter(({ settings }) => settings.id === name);
  const namesakeIds = namesakes.map(({ id }) => id);
  // A list without a name of its own goes by its scheme's id.
  const standIns = (await loadResources(database, namesakeIds)).filter(
    (resource) => nodeNameOf(resource.properties) === null && nameOf(resource, namesakes[0]?.settings) === name,
  );
  if (standIns.length + (await urisWithDspName(database, project.id, name)).length > 0)
    throw invalid(`name: "${name}" is used in this project already`);
  return name;
}

/** DSP forgets what it deletes, so the IRI of a deleted list or node is free. */
async function freeIri({ database, actor, project }: ListEditor, id: string | null | undefined): Promise<string> {
  if (id === undefined || id === null) return dspUri(project.shortcode, randomBytes(NODE_ID_BYTES));
  const projects = (await readableProjects(database, actor)).map((each) => each.id);
  const holders = (await findHandles(database, projects, [checkIri(id, 'id')])).map((handle) => handle.id);
  if ((await loadResources(database, holders)).some(exists)) throw invalid(`id: ${id} is taken`);
  return id;
}

export async function createList(editor: ListEditor, body: NodeContent & { id?: string | null }): Promise<ListNode> {
  const uri = await freeIri(editor, body.id);
  const name = await freeName(editor, body.name);
  const content = newContent(uri, { ...body, name });
  await editor.apply(undefined, [
    { op: 'create', kind: 'scheme', uri, overDeleted: true, id: name ?? body.labels?.[0]?.value },
    ...content,
    { op: 'configure', uri, settings: { order: 'position', annex: name === undefined ? NAMELESS : {} } },
  ]);
  return editor.find(uri);
}

/** DSP counts the children that it shows; a move counts all. Undefined is the last place. */
function storedIndex({ stored, shown }: Children, position: number, moving?: number): number | undefined {
  const others = shown.filter((id) => id !== moving);
  if (position > others.length)
    throw invalid(`position: ${position} is past the end; the last place is ${others.length}`);
  const successor = others[position];
  return successor === undefined ? undefined : stored.filter((id) => id !== moving).indexOf(successor);
}

export async function createNode(
  editor: ListEditor,
  parent: ListNode,
  body: NodeContent & { id?: string | null; position?: number | null },
): Promise<ListNode> {
  const [list] = parent.lists;
  const uri = await freeIri(editor, body.id);
  const name = await freeName(editor, body.name);
  const position = body.position ?? LAST_POSITION;
  const index =
    position < 0 ? undefined : storedIndex(await childrenIn(editor.database, list.id, parent.resource.id), position);
  const location = parent.isRoot ? { scheme: list.uri } : { parent: parent.resource.uri };
  await editor.apply(parent, [
    { op: 'create', kind: 'concept', uri, overDeleted: true, index, ...location },
    ...newContent(uri, { ...body, name }),
  ]);
  return editor.find(uri);
}

export async function updateContent(editor: ListEditor, node: ListNode, body: NodeContent): Promise<ListNode> {
  const operations = contentEdits(node, { ...body, name: await freeName(editor, body.name, node) });
  await editor.apply(node, operations);
  return operations.length > 0 ? editor.find(node.resource.uri) : node;
}

export async function parentIn(
  { database, find }: ListEditor,
  list: DspList,
  { resource }: ListNode,
): Promise<ListNode> {
  const [parent] = await loadResources(database, [await shownParent(database, list.id, resource.id)]);
  return find(required(parent, 'parent').uri);
}

/** Only the link under which the node shows is replaced. Returns the list that it moved in. */
export async function moveNode(
  editor: ListEditor,
  node: ListNode,
  target: ListNode,
  position: number,
): Promise<DspList> {
  const { id, uri } = node.resource;
  if (node.isRoot) throw invalid('The root of a list cannot be moved');
  const list = node.lists.find((own) => target.lists.some((other) => other.id === own.id));
  if (!list) throw invalid(`parentNodeIri: ${target.resource.uri} is in another list`);
  const parent = await parentIn(editor, list, node);
  const children = await childrenIn(editor.database, list.id, target.resource.id);
  const stays = parent.resource.id === target.resource.id;
  const above = await reachFrom(editor.database, [target.resource.id], { relation: BROADER, inverted: false });
  if (!stays && cycleTest(target.resource.id, above.next)(id))
    throw invalid('parentNodeIri: a node cannot move under itself or one of its descendants');
  if (stays && children.shown.at(position) === id) throw invalid('position: the node is there already');
  const index = position < 0 ? undefined : storedIndex(children, position, id);
  await editor.apply(node, [
    { op: 'move', uri, from: parent.resource.uri, to: target.resource.uri, index, first: !stays },
  ]);
  return list;
}
