// Describes the API itself: its roles, statuses, prefixes, vocabulary and entry point.

import { ROLES, type Role } from '../../model/access.js';
import { OWL, propertyIri, RDF, RDFS } from '../../model/rdf/namespaces.js';
import { isFinal, nextStatuses, STATUSES, type Status } from '../../model/status.js';
import { compareText } from '../../model/text/compare.js';
import type { Call } from './call.js';
import { HYDRA, type Node, text } from './output/graph.js';
import { prefixesOf } from './query/names.js';
import type { PageEntry } from './query/paging.js';

const ROLE_TEXTS: Record<Role, string> = {
  guest: 'Reads what is public',
  user: 'Also reads the private sets of their institution, and history',
  editor: 'Also proposes concepts, and changes their own while these are candidates',
  administrator: 'Changes everything in their institution',
  root: 'Changes everything, and adds and deletes institutions',
};

const STATUS_TEXTS: Record<Status, string> = {
  candidate: 'Proposed, and waiting for a decision',
  approved: 'In use',
  redirected: 'Another concept is to be used in its place',
  not_compliant: 'It breaks the editorial rules, and needs work',
  rejected: 'Proposed, and turned down',
  obsolete: 'No longer to be used',
  deleted: 'Left out of lists, but still answering to its id and URI',
};

/** Capitalised names are classes; `set` is both a class and a property. */
const TERMS: Record<string, string> = {
  set: 'The class of sets, and the set that a resource is in',
  SearchProfile: 'Filters that are kept under a name',
  Role: 'What a user may do',
  Status: 'Where a concept stands in the workflow',
  Prefix: 'A short name for a namespace',
  uuid: 'The id in this API',
  code: 'The short name of an institution, set or relation type',
  name: 'The name of an institution or search profile',
  tenant: 'The code of the institution that a resource belongs to',
  status: 'One of /statuses; for a label, alive or deleted',
  nextStatus: 'A status that the workflow allows after this one',
  toBeChecked: 'Whether an editor should look at the concept',
  modifiedBy: 'Who changed it last',
  acceptedBy: 'Who approved it',
  deletedBy: 'Who deleted it',
  dateDeleted: 'When it was deleted',
  isReplacedBy: 'The concept to use in its place',
  replaces: 'A concept that this one is used in place of',
  inCollection: 'A collection that has it as a member',
  isPrefLabelOf: 'What has this as a preferred label',
  isAltLabelOf: 'What has this as an alternative label',
  isHiddenLabelOf: 'What has this as a hidden label',
  children: 'The list of what is one step below',
  memberOrder: "The page's members in their order",
  enableStatussesSystem: 'Whether statuses change only in the steps of the workflow',
  enableskosxl: 'Whether answers embed SKOS-XL labels by default',
  disableSearchInOtherTenants: "Whether its users' lists and searches are confined to the institution",
  webpage: 'The web page of an institution or set',
  conceptBaseUri: "What the URIs of a set's new concepts start with",
  allow_oai: 'Whether a set may be harvested; it is only kept',
  oai_baseURL: 'Where a set is harvested; it is only kept',
  licenceURL: "The address of a set's licence",
  role: 'One of /roles',
  email: "A user's e-mail address",
  usertype: 'api, editor or both; a user of the type editor cannot use this API',
  disabled: 'Whether a user is shut out',
  apikey: "A new user's key, which is shown once",
  query: 'The parameters of a search profile, as a query string',
  prefix: 'The short name',
  namespace: 'What the prefix stands for',
};

function member({ base }: Call, list: string, id: string, type: string, properties: Node['properties']): PageEntry {
  return {
    id,
    node: {
      uri: `${base}/${list}#${id}`,
      properties: { 'rdf:type': [{ uri: propertyIri(`openskos:${type}`) }], ...properties },
    },
  };
}

function described(value: string, description: string): Node['properties'] {
  return { 'rdf:value': text(value), 'dcterms:description': [{ value: description, lang: 'en' }] };
}

export const FIXED_LISTS: Record<string, (call: Call) => PageEntry[]> = {
  roles: (call) => ROLES.map((role) => member(call, 'roles', role, 'Role', described(role, ROLE_TEXTS[role]))),
  statuses: (call) =>
    STATUSES.map((status) =>
      member(call, 'statuses', status, 'Status', {
        ...described(status, STATUS_TEXTS[status]),
        'openskos:nextStatus': (isFinal(status) ? ['deleted'] : nextStatuses(status)).flatMap(text),
      }),
    ),
  prefixes: (call) =>
    Object.entries(prefixesOf(call))
      .sort((a, b) => compareText(a[0], b[0]))
      .map(([prefix, namespace]) =>
        member(call, 'prefixes', prefix, 'Prefix', {
          'openskos:prefix': text(prefix),
          'openskos:namespace': text(namespace),
        }),
      ),
};

export function vocabulary(): Node {
  const uri = propertyIri('openskos:');
  const terms = Object.entries(TERMS).map(([name, comment]) => {
    const types = [
      ...(/^([A-Z]|set$)/.test(name) ? [`${RDFS}Class`] : []),
      ...(/^[a-z]/.test(name) ? [`${RDF}Property`] : []),
    ];
    const properties = {
      'rdf:type': types.map((type) => ({ uri: type })),
      'rdfs:label': text(name),
      'rdfs:comment': [{ value: comment, lang: 'en' }],
      'rdfs:isDefinedBy': [{ uri }],
    };
    return { node: { uri: uri + name, properties } };
  });
  return {
    uri,
    properties: {
      'rdf:type': [{ uri: `${OWL}Ontology` }],
      'dcterms:title': text('The OpenSKOS namespace'),
      'dcterms:hasPart': terms,
    },
  };
}

export function entryPoint({ base }: Call, lists: string[]): Node {
  const link = (name: string): { uri: string } => ({ uri: `${base}/${name}` });
  return {
    uri: base,
    properties: {
      'rdf:type': [{ uri: `${HYDRA}Resource` }],
      'dcterms:title': text('OpenSKOS 2 API'),
      [`${HYDRA}collection`]: lists.map(link),
      'rdfs:seeAlso': ['vocab', 'ping'].map(link),
    },
  };
}
