// These routes read and change the ICD content of concepts, and the definitions and settings behind it.

import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../../core/database.js';
import { type EntityView, readEntity } from '../../../core/icd/read.js';
import { changeIcdSettings, definitionsOf, getIcdSettings, replaceDefinitions } from '../../../core/icd/settings.js';
import { updateEntity } from '../../../core/icd/update.js';
import { describedElsewhere, readableProjects } from '../../../core/read/filtered-lists.js';
import { type Found, findOnlyResource, findResource } from '../../../core/read/find.js';
import { readerFor, seenBy } from '../../../core/read/reader.js';
import { preferenceIn, summaryOf } from '../../../core/read/summaries.js';
import { type Actor, requireUser } from '../../../model/access.js';
import { required, stale } from '../../../model/errors.js';
import { axiomsOf, FLAGS } from '../../../model/icd/entity.js';
import { referencesOf } from '../../../model/icd/rules.js';
import { CODECS } from '../../../model/icd/tables.js';
import { unique } from '../../../model/iterables.js';
import type { Project } from '../../../model/project.js';
import { sendTagged } from '../../shared/answers.js';
import type { Api } from '../../shared/api.js';
import { expectedRevisions } from '../../shared/etags.js';
import { address, lang, projectCode } from '../parameters.js';
import { summary } from '../shapes.js';

const tags = ['ICD content'];
const iris = z.array(z.string());
const flag = z.enum(FLAGS);
const relationship = z.strictObject({ axis: z.string(), filler: z.string() });

const tables = z.strictObject({
  linearizations: z.array(
    z.strictObject({
      linearizationId: z.string(),
      isIncludedInLinearization: flag,
      isGrouping: flag,
      isAuxiliaryAxisChild: flag,
      linearizationPathParent: z.string().describe('Empty if none is chosen'),
      codingNote: z.string().nullable(),
    }),
  ),
  suppressOtherSpecifiedResiduals: flag.nullable(),
  suppressUnspecifiedResiduals: flag.nullable(),
  otherSpecifiedResidualTitle: z.string().nullable(),
  unspecifiedResidualTitle: z.string().nullable(),
  postcoordinationSpecifications: z.array(
    z.strictObject({ linearizationId: z.string(), requiredAxes: iris, allowedAxes: iris, notAllowedAxes: iris }),
  ),
  scaleCustomizations: z.array(z.strictObject({ postcoordinationAxis: z.string(), postcoordinationScaleValues: iris })),
  logicalDefinitions: z.array(
    z.strictObject({ logicalDefinitionSuperclass: z.string(), relationships: z.array(relationship) }),
  ),
  necessaryConditions: z.array(relationship),
});

const content = tables
  .extend({
    uri: z.string(),
    revision: z.int(),
    hasContent: z.boolean().describe('Whether any row is stored, as opposed to shown by default'),
    entityType: z.string(),
    parents: iris,
    axioms: z.array(z.string()).describe('The logic in OWL functional syntax'),
    entities: z.array(summary).describe('The parents and other entities that the tables refer to'),
  })
  .meta({ id: 'IcdContent' });

const definitions = z
  .strictObject({
    linearizations: z.array(
      z.strictObject({
        id: z.string().min(1),
        uri: z.string(),
        oldId: z.string().nullable(),
        description: z.string(),
        label: z.string(),
        root: z.string(),
        core: z.string().nullable().describe('The id that a telescopic linearization follows'),
        sortingCode: z.string(),
      }),
    ),
    axes: z.array(
      z.strictObject({ uri: z.string(), tableLabel: z.string().nullable(), scaleLabel: z.string().nullable() }),
    ),
    entityTypes: z.array(
      z.strictObject({
        id: z.string(),
        linearizations: z.array(z.string()),
        axes: iris,
        subAxes: z.record(z.string(), iris),
      }),
    ),
  })
  .meta({ id: 'IcdDefinitions' });

const settings = z.strictObject({
  iriPrefix: z.string().describe('New entities get this and nine digits'),
  typeRoots: z.record(z.string(), iris).describe('By entity type, the entities at or below which it holds'),
  topClasses: z.record(z.string(), z.string()).describe('By axis, the entity at or below which its values lie'),
  released: iris.describe('Entities that cannot move under a retired branch'),
});

function contentRoutes(api: Api, database: Database): void {
  const projectOf = async (actor: Actor, found: Found): Promise<Project> =>
    required(
      (await readableProjects(database, actor)).find(({ id }) => id === found.project.id),
      'project',
    );

  async function send(
    reply: FastifyReply,
    project: Project,
    { resource, entity, type }: EntityView,
    language: string | undefined,
  ): Promise<void> {
    const uris = unique([
      ...referencesOf(entity),
      ...entity.logicalDefinitions.map((each) => each.logicalDefinitionSuperclass),
    ]);
    const others = await describedElsewhere(database, reply.request.actor, uris);
    const answer: z.output<typeof content> = {
      ...tables.strip().parse(entity),
      uri: resource.uri,
      revision: resource.revision,
      hasContent: Object.values(CODECS).some(({ property }) => property in resource.properties),
      entityType: type.id,
      parents: entity.parents,
      axioms: axiomsOf(resource.uri, entity),
      entities: [...others.values()].map((other) => summaryOf(other, preferenceIn(project, language))),
    };
    return sendTagged(reply, resource.revision, JSON.stringify(answer));
  }

  const common = { tags, querystring: z.strictObject({ ...address, lang }), response: { 200: content } };
  api.get(
    '/resource/icd',
    { schema: { ...common, summary: "A concept's linearization, postcoordination and logic tables" } },
    async ({ actor, query }, reply) => {
      const scoped = seenBy(database, actor);
      const found = await findResource(scoped.reader, query);
      const project = await projectOf(actor, found);
      return send(reply, project, await readEntity(scoped, project, found.resource.uri), query.lang);
    },
  );

  const schema = {
    ...common,
    summary: 'Replace tables; absent tables, and rows of other linearizations, stay',
    body: tables.partial(),
  };
  api.patch('/resource/icd', { schema }, async (request, reply) => {
    const { actor, query, body } = request;
    const found = await findOnlyResource(readerFor(database, requireUser(actor)), query);
    const project = await projectOf(actor, found);
    const checkCurrent = ({ resource: { uri, revision } }: EntityView): void => {
      if (expectedRevisions(request)?.includes(revision) === false) throw stale(uri, { revision });
    };
    const view = await updateEntity(database, actor, project, found.resource.uri, body, {
      checkCurrent,
      isOrdered: false,
      adoptsIds: false,
    });
    return send(reply, project, view, query.lang);
  });
}

export function icdRoutes(api: Api, database: Database): void {
  contentRoutes(api, database);
  const response = { 200: definitions };
  api.get(
    '/icd/definitions',
    { schema: { tags, summary: 'The linearizations, axes and entity types', response: { ...response } } },
    () => definitionsOf(database),
  );
  api.put(
    '/icd/definitions',
    { schema: { tags, summary: 'Replace them for the whole server', body: definitions, response: { ...response } } },
    ({ actor, body }) => replaceDefinitions(database, actor, body),
  );
  api.delete(
    '/icd/definitions',
    { schema: { tags, summary: 'Go back to the default ones', response: { ...response } } },
    ({ actor }) => replaceDefinitions(database, actor, null),
  );

  const common = { tags, params: z.object({ code: projectCode }), response: { 200: settings } };
  api.get(
    '/projects/:code/icd',
    { schema: { ...common, summary: "A project's settings for iCAT-X" } },
    ({ actor, params }) => getIcdSettings(database, actor, params.code),
  );
  api.patch(
    '/projects/:code/icd',
    { schema: { ...common, summary: 'Change them', body: settings.partial() } },
    ({ actor, params, body }) => changeIcdSettings(database, actor, params.code, body),
  );
}
