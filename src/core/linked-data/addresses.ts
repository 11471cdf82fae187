// Works out what an address under the base URL names: one resource, or a document whose fragments are resources.

import type { RdfFormat } from '../../formats/rdf/formats.js';
import { writeRdf } from '../../formats/rdf/write.js';
import type { Actor } from '../../model/access.js';
import { CORE_PREFIXES } from '../../model/rdf/namespaces.js';
import { fitsIndex } from '../../model/rdf/uri.js';
import type { Description } from '../../model/rdf/values.js';
import type { Kind } from '../../model/resource.js';
import { preferenceFor } from '../../model/text/language.js';
import type { Reader } from '../../store/db/reader.js';
import { describedUris, fragmentsOf } from '../../store/selection/addresses.js';
import type { Database } from '../database.js';
import { descriptionsOf } from '../export/one-resource.js';
import { findResource } from '../read/find.js';
import { readerFor } from '../read/reader.js';
import { DEFAULT_PAGE_SIZE, type Summary, summaryOf } from '../read/summaries.js';
import { spellingsOf } from './spellings.js';

const BATCH_SIZE = 250;
/** Each costs a query. */
const MOST_DOCUMENT_SPELLINGS = 6;
const WITH_OWN_PAGE: Kind[] = ['scheme', 'concept', 'collection'];

export interface HashDocument {
  address: string;
  /** The URI of the resource that the address itself names, such as the scheme. */
  own?: string;
  /** The first of the resources that its fragments name. */
  items: Summary[];
  hasMore: boolean;
}

export type Addressed = { uri: string } | { document: HashDocument };

async function documentAt(reader: Reader, address: string, own: string | undefined): Promise<HashDocument | undefined> {
  const limit = DEFAULT_PAGE_SIZE + 1;
  const any = await fragmentsOf(reader, address, { limit });
  if (any.length === 0) return undefined;
  const chief = await fragmentsOf(reader, address, { kinds: WITH_OWN_PAGE, limit });
  // A concept whose labels or notes are its fragments is still one resource.
  if (chief.length === 0 && own !== undefined) return undefined;
  const found = chief.length > 0 ? chief : any;
  const items = found.slice(0, DEFAULT_PAGE_SIZE).map((each) => summaryOf(each, preferenceFor(undefined, 'en')));
  return { address, own, items, hasMore: found.length > items.length };
}

/** The path starts with a slash, and has a fragment only if a page's script has handed that on. */
export async function lookUpAddress(
  database: Database,
  actor: Actor,
  baseUrl: string,
  path: string,
): Promise<Addressed | undefined> {
  const reader = readerFor(database, actor);
  const addresses = spellingsOf(path)
    .map((each) => baseUrl + each)
    .filter(fitsIndex);
  const uris = addresses.flatMap((each) => [each, `${each}#`, `${each}/`]);
  const described = await describedUris(reader, uris);
  const uri = uris.find((each) => described.includes(each));
  for (const address of path.includes('#') ? [] : addresses.slice(0, MOST_DOCUMENT_SPELLINGS)) {
    const document = await documentAt(reader, address, uri);
    if (document) return { document };
  }
  return uri === undefined ? undefined : { uri };
}

async function* describeAll(reader: Reader, { address, own }: HashDocument): AsyncGenerator<Description[]> {
  // A label, note or blank node that several resources share is described once.
  const written = new Set<string>();
  const isNewPart = (uri: string): boolean => {
    if (uri.startsWith(`${address}#`) || written.has(uri)) return false;
    written.add(uri);
    return true;
  };
  const self = own === undefined ? undefined : (await findResource(reader, { uri: own })).resource;
  if (self && !self.tombstone) yield* descriptionsOf(reader, [self], isNewPart);
  let after: string | undefined;
  do {
    const batch = await fragmentsOf(reader, address, { after, limit: BATCH_SIZE });
    yield* descriptionsOf(reader, batch, isNewPart);
    after = batch.at(-1)?.uri;
  } while (after !== undefined);
}

/** A document may hold a whole vocabulary, so its RDF comes a batch at a time. */
export function documentRdf(
  database: Database,
  actor: Actor,
  document: HashDocument,
  format: RdfFormat,
): AsyncGenerator<string> {
  return writeRdf(describeAll(readerFor(database, actor), document), format, CORE_PREFIXES);
}
