// Serves the pages that create and import vocabularies and manage projects and users.

import { z } from 'zod';
import type { Api } from '../../apis/shared/api.js';
import { administrationHistory } from '../../core/access/administration.js';
import { listKeys } from '../../core/access/credentials.js';
import { listInstitutions } from '../../core/access/institutions.js';
import { getUser, listUsers } from '../../core/access/users.js';
import type { Database } from '../../core/database.js';
import { getProject, listProjects, type ProjectView } from '../../core/projects.js';
import { listSchemes } from '../../core/read/schemes.js';
import { type Actor, includesRole, requireUser } from '../../model/access.js';
import { forbidden } from '../../model/errors.js';
import { CHANGES_PER_PAGE } from '../presenters/history.js';
import { shownEvent } from '../presenters/settings.js';
import { count, text } from './parameters.js';
import { sendPage } from './send-page.js';

const params = z.object({ name: z.string() });

/** Whether the actor administers an institution, by its code. It only spares people forms that would be refused. */
async function reachOf(database: Database, actor: Actor): Promise<(institution: string) => boolean> {
  const { name, role } = requireUser(actor);
  if (!includesRole(role, 'administrator')) throw forbidden('This page is for administrators');
  const { institution } = await getUser(database, actor, name);
  return (code) => role === 'root' || code === institution;
}

export function managementRoutes(pages: Api, database: Database): void {
  const projectsOf = async (actor: Actor): Promise<ProjectView[]> => {
    const reaches = await reachOf(database, actor);
    return (await listProjects(database, actor)).filter(({ institution }) => reaches(institution));
  };
  const institutionsOf = async (actor: Actor): ReturnType<typeof listInstitutions> => {
    const reaches = await reachOf(database, actor);
    return (await listInstitutions(database)).filter(({ code }) => reaches(code));
  };

  pages.get('/new', async ({ actor }, reply) =>
    sendPage(reply, { title: 'New vocabulary', content: { view: 'new', projects: await projectsOf(actor) } }),
  );

  pages.get(
    '/import',
    { schema: { querystring: z.object({ project: text, scheme: text }) } },
    async ({ actor, query }, reply) =>
      sendPage(reply, {
        title: 'Import a file',
        content: { view: 'import', projects: await projectsOf(actor), ...query },
      }),
  );

  pages.get('/projects', async ({ actor }, reply) =>
    sendPage(reply, {
      title: 'Projects',
      content: { view: 'projects', projects: await projectsOf(actor), institutions: await institutionsOf(actor) },
    }),
  );

  pages.get('/projects/:name', { schema: { params } }, async ({ actor, params: { name } }, reply) => {
    const reaches = await reachOf(database, actor);
    const project = await getProject(database, actor, name);
    if (!reaches(project.institution)) throw forbidden('This project belongs to another institution');
    const schemes = await listSchemes(database, actor, { project: name });
    return sendPage(reply, { title: project.title, content: { view: 'project', project, schemes } });
  });

  const paging = z.object({ cursor: count.optional() });
  pages.get('/users', { schema: { querystring: paging } }, async ({ actor, query: { cursor } }, reply) => {
    const institutions = await institutionsOf(actor);
    const users = await listUsers(database, actor);
    const { items, next } = await administrationHistory(database, actor, { cursor, limit: CHANGES_PER_PAGE });
    const turns = { previous: cursor ? { cursor: '' } : undefined, next: next === null ? undefined : { cursor: next } };
    return sendPage(reply, {
      title: 'Users',
      content: { view: 'users', institutions, users, events: items.map(shownEvent), turns },
    });
  });

  pages.get('/users/:name', { schema: { params } }, async ({ actor, params: { name } }, reply) => {
    const user = await getUser(database, actor, name);
    return sendPage(reply, {
      title: user.name,
      content: { view: 'user', user, keys: await listKeys(database, actor, name) },
    });
  });
}
