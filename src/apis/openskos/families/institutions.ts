// Reads and writes institutions, which OpenSKOS also calls tenants.

import { addInstitution, deleteInstitution, updateInstitution } from '../../../core/access/institutions.js';
import { holdSettings } from '../../../core/settings-lock.js';
import { notFound } from '../../../model/errors.js';
import { INSTITUTION_TYPE, institutionOrigin } from '../../../model/openskos.js';
import type { Institution } from '../../../model/project.js';
import type { Description, Properties } from '../../../model/rdf/values.js';
import { flagOf, without } from '../../../model/rdf/values.js';
import { compareText } from '../../../model/text/compare.js';
import { needed } from '../body.js';
import { type Call, confinementOf, refreshed } from '../call.js';
import { flag, type OutputValue, text } from '../output/graph.js';
import { listedSets } from '../query/criteria.js';
import { readFilters } from '../query/filters.js';
import { institutionsNamed } from '../query/names.js';
import { type Listing, type PageRequest, pageOfAll, pagingOf } from '../query/paging.js';
import { PAGING } from '../query/parameters.js';
import { EVERYTHING, LEVELS, type Projection, projectionOf } from '../query/projection.js';
import { projected } from '../resource-nodes.js';
import { type Family, type FamilyEntry, revisionOf, simpleWrites } from './family.js';
import { attachChildren, childProjection } from './lists.js';
import { codesOf, setItems } from './sets.js';

const FLAGS = ['openskos:enableskosxl', 'openskos:disableSearchInOtherTenants'];

export function itemOf(institution: Institution, projection: Projection): FamilyEntry {
  const { uri, uuid, code, name, statusWorkflow, properties } = institution;
  const terms: Record<string, OutputValue[]> = {
    'rdf:type': [{ uri: INSTITUTION_TYPE }],
    'openskos:uuid': text(uuid),
    'openskos:code': text(code),
    'openskos:name': text(name),
    'openskos:enableStatussesSystem': flag(statusWorkflow),
    ...Object.fromEntries(FLAGS.map((each) => [each, flag(flagOf(properties, each) ?? false)])),
  };
  const all = Object.entries({ ...terms, ...without(properties, Object.keys(terms)) });
  return {
    id: uuid,
    revision: revisionOf(institution),
    node: { uri, kind: 'institution', properties: projected(all, projection) },
  };
}

async function find(call: Call, name: string): Promise<Institution> {
  const [institution] = institutionsNamed(call, name);
  if (!institution) throw notFound(`There is no institution "${name}"`);
  return institution;
}

/** A flag that says what is stored already keeps its stored spelling. */
function settingsOf(
  { uri, properties }: Description,
  stored: Properties = {},
): Pick<Institution, 'code' | 'name' | 'statusWorkflow' | 'properties'> {
  const origin = institutionOrigin(uri, properties);
  const unchanged = FLAGS.filter((name) => (flagOf(properties, name) ?? false) === (flagOf(stored, name) ?? false));
  return {
    code: needed(origin.code, 'openskos:code', 'institution'),
    name: needed(origin.name, 'openskos:name', 'institution'),
    statusWorkflow: origin.statusWorkflow ?? false,
    properties: {
      ...without(
        stored,
        Object.keys(stored).filter((name) => !unchanged.includes(name)),
      ),
      ...without(origin.properties ?? {}, [...unchanged, 'openskos:children']),
    },
  };
}

async function itemsOf(
  call: Call,
  institutions: Institution[],
  childPaging: () => PageRequest,
): Promise<FamilyEntry[]> {
  const { lang } = await readFilters(call, call.parameters, 'other');
  const projection = await projectionOf(call, LEVELS.childLinks, lang);
  const deeper = childProjection(call, lang);
  return institutions.map((institution) => {
    const item = itemOf(institution, projection);
    const sets = deeper && setItems(call, listedSets(call, { institutions: [institution.id] }), deeper);
    if (sets) attachChildren(call, 'institution', item, pageOfAll(call, sets, childPaging(), codesOf));
    return item;
  });
}

export const institutions: Family = {
  singular: 'institution',
  noun: 'institution',
  types: [INSTITUTION_TYPE],
  listParameters: ['level', 'props', 'lang', ...PAGING],
  itemParameters: ['level', 'props', 'lang', ...PAGING],
  async list(call): Promise<Listing> {
    const own = confinementOf(call);
    const listed = call.institutions
      .filter(({ id }) => own === undefined || id === own)
      .sort((a, b) => compareText(a.code, b.code));
    const items = await itemsOf(call, listed, () => ({ offset: 0, limit: pagingOf(call).limit }));
    return pageOfAll(call, items, pagingOf(call), codesOf);
  },
  async get(call, name): Promise<FamilyEntry> {
    const [item] = await itemsOf(call, [await find(call, name)], () => pagingOf(call));
    return needed(item, name, 'institution');
  },
  ...simpleWrites({
    find,
    hold: (call) => holdSettings(call.database, 'institutions'),
    itemOf: (_call, institution) => itemOf(institution, EVERYTHING),
    async add(call, description) {
      const { uri, uuid } = institutionOrigin(description.uri, description.properties);
      const added = await addInstitution(call.database, call.actor, { ...settingsOf(description), uri, uuid });
      return itemOf(await find(await refreshed(call), added.uuid), EVERYTHING);
    },
    async update(call, { code, properties }, description) {
      await updateInstitution(call.database, call.actor, code, settingsOf(description, properties));
    },
    erase: (call, { code }) => deleteInstitution(call.database, call.actor, code),
  }),
};
