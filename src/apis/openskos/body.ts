// Parses the RDF body of a write, and reads which institution it names.

import { parseGraph } from '../../core/import/parse/request-body.js';
import { invalid } from '../../model/errors.js';
import { SET_TYPE, TENANT_PROPERTIES } from '../../model/openskos.js';
import type { Institution } from '../../model/project.js';
import type { Prefixes } from '../../model/rdf/namespaces.js';
import { concat, type Description, hasType, type Properties, type Value } from '../../model/rdf/values.js';
import { kindOf } from '../../model/resource.js';
import { HttpError } from '../shared/failures.js';
import { checkText } from '../shared/input-guard.js';
import { type Call, institutionOf } from './call.js';
import { RDF_MEDIA_TYPES } from './output/formats.js';
import { HYDRA } from './output/graph.js';
import { institutionsNamed } from './query/names.js';
import { emittedName } from './query/properties.js';

const MAX_SUBJECTS = 500;

export interface Body {
  /** The resources that the route is about. */
  subjects: Description[];
  /** The SKOS-XL labels that come with them, by URI. */
  labels: Map<string, Properties>;
  prefixes: Prefixes;
}

function normalised({ uri, properties }: Description): Description {
  let result: Properties = {};
  for (const [name, values] of Object.entries(properties))
    result = concat(result, { [emittedName(name)]: values.map(({ graph: _graph, ...value }) => value) });
  return { uri, properties: result };
}

function isOfList({ properties }: Description): boolean {
  return hasType(properties, `${HYDRA}Collection`) || hasType(properties, `${HYDRA}PartialCollectionView`);
}

/** The class of sets is taken with and without a capital. */
function isOfType(properties: Properties, type: string): boolean {
  return hasType(properties, type) || (type === SET_TYPE && hasType(properties, type.replace(/set$/, 'Set')));
}

/** Whether a description is of what the route takes. One without a type is. */
function isSubject(properties: Properties, noun: string, types: readonly string[]): boolean {
  if (types.some((type) => isOfType(properties, type))) return true;
  return kindOf(properties) === 'label' ? noun === 'label' : !('rdf:type' in properties);
}

/** Without `types`, every description in the body is a subject. */
export async function readBody({ request, base }: Call, noun: string, types?: readonly string[]): Promise<Body> {
  const format = RDF_MEDIA_TYPES.get((request.headers['content-type'] ?? '').replace(/;.*/s, '').trim().toLowerCase());
  if (typeof request.body !== 'string' || request.body === '') throw invalid(`body: send the ${noun} as RDF`);
  if (!format) throw new HttpError(415, 'Content-Type: name an RDF format');
  const { descriptions, prefixes } = await parseGraph(request.body, format, `${base}/`);
  checkText(descriptions, 'body');
  const body: Body = { subjects: [], labels: new Map(), prefixes };
  for (const description of descriptions.filter((each) => !isOfList(each)).map(normalised)) {
    const { uri, properties } = description;
    if (!types || isSubject(properties, noun, types)) body.subjects.push(description);
    else if (kindOf(properties) === 'label') body.labels.set(uri, properties);
    else throw invalid(`body: ${uri} is not of the type ${types[0]}, and this route takes nothing else`);
  }
  if (body.subjects.length === 0) throw invalid(`body: it describes no ${noun}`);
  if (body.subjects.length > MAX_SUBJECTS)
    throw invalid(`body: it may describe ${MAX_SUBJECTS} resources at most; import a larger file`);
  return body;
}

/** A link's URI or a literal's text. */
export function nameIn(values: Value[] | undefined): string | undefined {
  const [value] = values ?? [];
  if (!value) return undefined;
  if ('uri' in value) return value.uri;
  return 'value' in value ? value.value.trim() : undefined;
}

/** The institution that the description names, if it names one. */
export function statedTenant(call: Call, properties: Properties): Institution | undefined {
  const name = nameIn(TENANT_PROPERTIES.flatMap((property) => properties[property] ?? []));
  if (name === undefined) return undefined;
  const [institution] = institutionsNamed(call, name);
  if (!institution) throw invalid(`openskos:tenant: there is no institution "${name}"`);
  return institution;
}

export function tenantFor(call: Call, properties: Properties): Institution | undefined {
  const own = call.actor?.institution;
  return statedTenant(call, properties) ?? (own ? institutionOf(call, own) : undefined);
}

export function checkSameTenant(call: Call, properties: Properties, institution: number): void {
  const stated = statedTenant(call, properties);
  if (stated && stated.id !== institution)
    throw invalid(
      `openskos:tenant: this belongs to "${institutionOf(call, institution).code}", and cannot move to "${stated.code}"`,
    );
}

export function needed<T>(value: T | undefined, property: string, noun: string): T {
  if (value === undefined) throw invalid(`${property}: every ${noun} needs one`);
  return value;
}
