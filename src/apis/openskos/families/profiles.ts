// Reads and writes search profiles, which are filters kept under a name.

import {
  addProfile,
  deleteProfile,
  listProfiles,
  lookUpProfile,
  type Profile,
  updateProfile,
} from '../../../core/search-profiles.js';
import { holdSettings } from '../../../core/settings-lock.js';
import { invalid, notFound, TermariumError } from '../../../model/errors.js';
import { propertyIri } from '../../../model/rdf/namespaces.js';
import { isBlank } from '../../../model/rdf/uri.js';
import type { Properties } from '../../../model/rdf/values.js';
import { firstText } from '../../../model/rdf/values.js';
import { checkSameTenant, needed, tenantFor } from '../body.js';
import { type Call, institutionOf } from '../call.js';
import { text } from '../output/graph.js';
import { pageOfAll } from '../query/paging.js';
import { PAGING } from '../query/parameters.js';
import { filtersOfProfile } from '../query/profile-filters.js';
import { type Family, type FamilyEntry, revisionOf, simpleWrites } from './family.js';

const PROFILE = propertyIri('openskos:SearchProfile');

function itemOf(call: Call, profile: Profile): FamilyEntry {
  const { uri, uuid, name, creator, query, institution } = profile;
  const properties = {
    'rdf:type': [{ uri: PROFILE }],
    'openskos:uuid': text(uuid),
    'openskos:name': text(name),
    'openskos:tenant': text(institutionOf(call, institution).code),
    'dcterms:creator': text(creator),
    'openskos:query': text(query),
  };
  return { id: uuid, revision: revisionOf([name, query]), node: { uri, kind: 'profile', properties } };
}

async function find(call: Call, name: string): Promise<Profile> {
  const profile = await lookUpProfile(call.database, name);
  if (!profile) throw notFound(`There is no search profile "${name}"`);
  return profile;
}

const KNOWN = ['rdf:type', 'dcterms:creator', ...['uuid', 'name', 'tenant', 'query'].map((name) => `openskos:${name}`)];

async function settingsOf(call: Call, properties: Properties): Promise<{ name: string; query: string }> {
  const unknown = Object.keys(properties).find((name) => !KNOWN.includes(name));
  if (unknown !== undefined)
    throw invalid(`${unknown}: a search profile has no such property; its filters go into openskos:query`);
  const query = (firstText(properties, 'openskos:query') ?? '').replace(/^\?/, '');
  try {
    await filtersOfProfile(call, query);
  } catch (error) {
    throw error instanceof TermariumError
      ? new TermariumError(error.code, `openskos:query: ${error.message}`, error.details)
      : error;
  }
  return { name: needed(firstText(properties, 'openskos:name'), 'openskos:name', 'search profile'), query };
}

export const profiles: Family = {
  singular: 'searchprofile',
  noun: 'search profile',
  types: [PROFILE],
  listParameters: PAGING,
  itemParameters: [],
  list: async (call) =>
    pageOfAll(
      call,
      (await listProfiles(call.database, call.actor)).map((profile) => itemOf(call, profile)),
    ),
  get: async (call, name) => itemOf(call, await find(call, name)),
  ...simpleWrites({
    find,
    hold: (call) => holdSettings(call.database, 'search profiles'),
    itemOf,
    async add(call, { uri, properties }) {
      const own = { uri: isBlank(uri) ? undefined : uri, institution: tenantFor(call, properties)?.code };
      return itemOf(
        call,
        await addProfile(call.database, call.actor, { ...own, ...(await settingsOf(call, properties)) }),
      );
    },
    async update(call, profile, { properties }) {
      checkSameTenant(call, properties, profile.institution);
      await updateProfile(call.database, call.actor, { ...profile, ...(await settingsOf(call, properties)) });
    },
    erase: (call, profile) => deleteProfile(call.database, call.actor, profile),
  }),
};
