// Reads and writes user accounts as FOAF persons.

import { createKey } from '../../../core/access/credentials.js';
import { addUser, deleteUser, listPeople, type Person, updateUser } from '../../../core/access/users.js';
import { holdSettings } from '../../../core/settings-lock.js';
import { ROLES, type Role, requireUser } from '../../../model/access.js';
import { forbidden, invalid, notFound } from '../../../model/errors.js';
import { escapeForbidden, isBlank } from '../../../model/rdf/uri.js';
import type { Properties } from '../../../model/rdf/values.js';
import { firstText, flagOf, without } from '../../../model/rdf/values.js';
import { compareText } from '../../../model/text/compare.js';
import { slugOf } from '../../../model/text/folding.js';
import { checkSameTenant, nameIn, needed, tenantFor } from '../body.js';
import type { Call } from '../call.js';
import { flag, type OutputValue, text } from '../output/graph.js';
import { institutionsNamed, spellingsOf } from '../query/names.js';
import { type Listing, pageOfAll } from '../query/paging.js';
import { PAGING } from '../query/parameters.js';
import { EVERYTHING, LEVELS, type Projection, projectionOf } from '../query/projection.js';
import { projected } from '../resource-nodes.js';
import { type Family, type FamilyEntry, revisionOf, simpleWrites } from './family.js';

const PERSON = 'http://xmlns.com/foaf/0.1/Person';
export const USER_TYPE = 'openskos:usertype';
const USER_TYPES = ['api', 'editor', 'both'];

/** These come from the account, and are not kept as statements. */
const OF_ACCOUNT = [
  ...['uuid', 'role', 'tenant', 'disabled', 'email', 'apikey'].map((name) => `openskos:${name}`),
  'rdf:type',
  'foaf:accountName',
  'foaf:mbox',
  'dcterms:publisher',
];

function itemOf(call: Call, person: Person, projection: Projection): FamilyEntry {
  const { uri, uuid, name, email, role, institution, disabled, properties } = person;
  const terms: Record<string, OutputValue[]> = {
    'foaf:name': text(name),
    [USER_TYPE]: text('both'),
    ...properties,
    'rdf:type': [{ uri: PERSON }],
    'openskos:uuid': text(uuid),
    'foaf:accountName': text(name),
    'openskos:email': text(email),
    'foaf:mbox': email === null ? [] : [{ uri: escapeForbidden(`mailto:${email}`) }],
    'openskos:role': text(role),
    'openskos:tenant': text(institution),
    'dcterms:publisher': institutionsNamed(call, institution).map((each) => ({ uri: each.uri, kind: 'institution' })),
    'openskos:disabled': flag(disabled),
  };
  return {
    id: uuid,
    revision: revisionOf(person),
    node: { uri, kind: 'user', properties: projected(Object.entries(terms), projection) },
  };
}

/** Someone who may not see other users is not told whether they exist. */
async function find(call: Call, name: string): Promise<Person> {
  const spellings = spellingsOf(call, name);
  const person = (await listPeople(call.database, call.actor)).find((each) =>
    [each.uuid, each.uri, each.name].some((id) => spellings.includes(id)),
  );
  if (person) return person;
  throw call.actor?.role === 'root'
    ? notFound(`There is no user "${name}"`)
    : forbidden(`You do not manage a user "${name}"`);
}

function settingsOf(properties: Properties): {
  role: Role | undefined;
  email: string | undefined;
  properties: Properties;
} {
  const given = firstText(properties, 'openskos:role');
  const role = ROLES.find((each) => each === given);
  if (given !== undefined && !role) throw invalid(`openskos:role: "${given}" is not one of ${ROLES.join(', ')}`);
  if (!USER_TYPES.includes(firstText(properties, USER_TYPE) ?? 'both'))
    throw invalid(`${USER_TYPE}: it is one of ${USER_TYPES.join(', ')}`);
  const email = firstText(properties, 'openskos:email') ?? nameIn(properties['foaf:mbox'])?.replace(/^mailto:/, '');
  return { role, email, properties: without(properties, OF_ACCOUNT) };
}

export async function ownUser(call: Call): Promise<FamilyEntry> {
  return users.get(call, requireUser(call.actor).name);
}

export const users: Family = {
  singular: 'user',
  noun: 'user',
  types: [PERSON],
  listParameters: ['level', ...PAGING],
  itemParameters: ['level'],
  async list(call): Promise<Listing> {
    const people = (await listPeople(call.database, call.actor)).sort((a, b) => compareText(a.name, b.name));
    const projection = await projectionOf(call, LEVELS.links, undefined);
    return pageOfAll(
      call,
      people.map((person) => itemOf(call, person, projection)),
    );
  },
  get: async (call, name) => itemOf(call, await find(call, name), await projectionOf(call, LEVELS.links, undefined)),
  ...simpleWrites({
    find,
    hold: (call) => holdSettings(call.database, 'users'),
    itemOf: (call, person) => itemOf(call, person, EVERYTHING),
    async add(call, { uri, properties }) {
      const { role = 'user', ...settings } = settingsOf(properties);
      const fullName =
        firstText(properties, 'foaf:name') ?? firstText(properties, 'openskos:name') ?? settings.email?.split('@')[0];
      const name = needed(
        firstText(properties, 'foaf:accountName') ?? (slugOf(fullName ?? '') || undefined),
        'foaf:accountName',
        'user',
      );
      const institution = tenantFor(call, properties)?.code;
      await addUser(call.database, call.actor, {
        ...settings,
        name,
        role,
        institution,
        uri: isBlank(uri) ? undefined : uri,
      });
      const item = itemOf(call, await find(call, name), EVERYTHING);
      const { key } = await createKey(call.database, call.actor, name, 'OpenSKOS');
      item.node.properties['openskos:apikey'] = text(key);
      return item;
    },
    async update(call, person, { properties }) {
      const [institution] = institutionsNamed(call, person.institution);
      if (institution) checkSameTenant(call, properties, institution.id);
      if ((firstText(properties, 'foaf:accountName') ?? person.name) !== person.name)
        throw invalid('foaf:accountName: it cannot be changed');
      const { role, email = null, properties: own } = settingsOf(properties);
      // A default that the request only sends back is not stored.
      const implied = Object.entries({ 'foaf:name': person.name, [USER_TYPE]: 'both' })
        .filter(([name, value]) => !(name in person.properties) && firstText(own, name) === value)
        .map(([name]) => name);
      const changes = {
        role,
        email,
        disabled: flagOf(properties, 'openskos:disabled'),
        properties: without(own, implied),
      };
      await updateUser(call.database, call.actor, person.name, changes);
    },
    erase: (call, { name }) => deleteUser(call.database, call.actor, name),
  }),
};
