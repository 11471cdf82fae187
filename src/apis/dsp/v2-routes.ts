// These routes serve lists and nodes as JSON-LD under /v2.

import { z } from 'zod';
import type { Database } from '../../core/database.js';
import type { Described } from '../../core/read/described.js';
import { seenBy } from '../../core/read/reader.js';
import { notFound } from '../../model/errors.js';
import { OWL, RDF, RDFS, XSD } from '../../model/rdf/namespaces.js';
import type { Literal } from '../../model/rdf/values.js';
import { pickText } from '../../model/rdf/values.js';
import { preferenceFor } from '../../model/text/language.js';
import { JSON_LD, sendTagged } from '../shared/answers.js';
import type { Api } from '../shared/api.js';
import { bareInfoOf, findNode } from './find.js';
import { commentsOf, labelsOf, nameOf } from './nodes.js';
import { projectIriOf } from './project-routes.js';
import { iriParams, tags } from './shapes.js';
import { sendTree } from './trees.js';

const CONTEXT = {
  rdf: RDF,
  'knora-api': 'http://api.knora.org/ontology/knora-api/v2#',
  owl: OWL,
  rdfs: RDFS,
  xsd: XSD,
};
const CHILDREN = 'knora-api:hasSubListNode';

/** Our users have no language of their own, so English comes first, as it does in DSP for anonymous ones. */
function textOf(literals: Literal[], allLanguages: boolean): unknown {
  if (literals.length === 0) return undefined;
  if (allLanguages) return literals.map(({ value, lang }) => ({ '@value': value, '@language': lang }));
  return pickText(literals, preferenceFor(undefined, 'en'))?.value;
}

/** dsp-js fails on a node without a label. */
function nodeOf(described: Described, allLanguages: boolean): object {
  const { resource } = described;
  const labels = labelsOf(described);
  return {
    '@id': resource.uri,
    '@type': 'knora-api:ListNode',
    'rdfs:label': textOf(labels.length > 0 ? labels : [{ value: nameOf(resource) ?? resource.uri }], allLanguages),
    'rdfs:comment': textOf(commentsOf(described), allLanguages),
  };
}

function childOf(described: Described, root: string, position: number, allLanguages: boolean): object {
  return {
    ...nodeOf(described, allLanguages),
    'knora-api:hasRootNode': { '@id': root },
    'knora-api:listNodePosition': position,
  };
}

export function v2Routes(api: Api, database: Database): void {
  const common = { tags, params: iriParams, querystring: z.object({ allLanguages: z.stringbool().default(false) }) };

  api.get(
    '/lists/:iri',
    { schema: { ...common, summary: 'A whole list as JSON-LD' } },
    async ({ actor, params, query: { allLanguages } }, reply) => {
      const scoped = seenBy(database, actor);
      const node = await findNode(scoped, actor, params.iri);
      if (!node.isRoot) throw notFound(`${params.iri} is not the root of a list`);
      const root = {
        ...nodeOf(node, allLanguages),
        'knora-api:isRootNode': true,
        'knora-api:attachedToProject': { '@id': projectIriOf(node.project) },
      };
      return sendTree(scoped, reply, node, node.lists[0], {
        key: CHILDREN,
        type: JSON_LD,
        around: (children) => ({ '@context': CONTEXT, ...root, [CHILDREN]: children }),
        node: (described, { index }) => childOf(described, params.iri, index, allLanguages),
      });
    },
  );

  api.get(
    '/node/:iri',
    { schema: { ...common, summary: 'A node as JSON-LD' } },
    async ({ actor, params, query }, reply) => {
      const scoped = seenBy(database, actor);
      const node = await findNode(scoped, actor, params.iri);
      const info = await bareInfoOf(scoped, node);
      if ('isRootNode' in info) throw notFound(`${params.iri} is the root of a list, not a node`);
      const answer = { '@context': CONTEXT, ...childOf(node, info.hasRootNode, info.position, query.allLanguages) };
      return sendTagged(reply, node.resource.revision, JSON.stringify(answer), JSON_LD);
    },
  );
}
