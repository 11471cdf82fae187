// Finds and adds links in a draft. A link is stored once, though either end may state it and in several forms.

import { fault } from '../../../model/editing/rules.js';
import { RDF_NIL } from '../../../model/rdf/namespaces.js';
import {
  type Form,
  formOf,
  formsWith,
  isOrdered,
  type LinkForms,
  type LinkState,
  MEMBER,
  MEMBER_LIST,
  MEMBER_OF,
  orient,
  type Side,
  sidesOf,
  statementsOfLink,
} from '../../../model/rdf/relations.js';
import { hasType, type Manner, withValues } from '../../../model/rdf/values.js';
import { ORDERED_COLLECTION, type Resource } from '../../../model/resource.js';
import { formsInUse, linksOnSide, nextOrdinal } from '../../../store/graph/links.js';
import { inversesOf } from '../../read/relation-types.js';
import { positionAt, positionNear } from '../derived/positions.js';
import type { Draft, LinkEnds, LoadedLink } from '../draft.js';

export interface FoundLink extends LoadedLink {
  /** The end that was not asked about. */
  other: Resource;
}

function endsOf({ relation, inverted }: Side, subject: Resource, object: Resource): LinkEnds {
  return inverted ? { source: object, relation, target: subject } : { source: subject, relation, target: object };
}

/** The ways in which a statement of this form may be stored, given the project's inverse relations. */
export async function sidesFor(draft: Draft, form: Form): Promise<Side[]> {
  return sidesOf(form, await inversesOf(draft.tx, draft.locked.project.id, [form.relation]));
}

export async function linksOn(draft: Draft, resource: Resource, sides: Side[]): Promise<FoundLink[]> {
  const found: FoundLink[] = [];
  for (const side of sides) {
    for (const link of await draft.withEnds(await linksOnSide(draft.tx, [resource.id], side))) {
      // A link to itself lies on both sides of a symmetric relation.
      const isRepeat =
        link.source === link.target && found.some((each) => each.other === resource && each.relation === link.relation);
      if (!isRepeat) found.push({ ...link, other: side.inverted ? link.source : link.target });
    }
  }
  return found;
}

/** The stored links that say `subject` has `object`, whichever end states them. */
export async function linksBetween(
  draft: Draft,
  subject: Resource,
  sides: Side[],
  object: Resource,
): Promise<FoundLink[]> {
  const found: FoundLink[] = [];
  for (const side of sides) {
    const ends = endsOf(side, subject, object);
    const state = await draft.linkState(ends);
    if (state) found.push({ ...ends, state, other: object });
  }
  return found;
}

/**
 * The bits of the forms in which a new member is stated. They are those that the collection uses for its other members,
 * so that an ordered one exports in order.
 */
export async function memberForms(
  draft: Draft,
  collection: Resource,
  { wantsList }: { wantsList: boolean },
): Promise<number> {
  const memberBit = formOf(MEMBER).bit;
  const listBit = formOf(MEMBER_LIST).bit;
  // A list is in the document only if it is empty or could not be stored as links.
  const listsInDocument = collection.properties[MEMBER_LIST] ?? [];
  if (listsInDocument.some((value) => !('uri' in value && value.uri === RDF_NIL))) return memberBit;
  const used = await formsInUse(draft.tx, collection.id, MEMBER_OF);
  const isListed = used === 0 ? hasType(collection.properties, ORDERED_COLLECTION) : (used & listBit) !== 0;
  if (!wantsList && !isListed) return memberBit;
  if (listsInDocument.length > 0) draft.setProperties(collection, withValues(collection.properties, MEMBER_LIST, []));
  return listBit | (used & memberBit);
}

interface LinkOptions extends Manner {
  index?: number;
  /** A link that this one takes the place of, whose forms and rank among the parents it inherits. */
  replacing?: LinkState;
}

async function formsOfNewLink(draft: Draft, form: Form, target: Resource, options: LinkOptions): Promise<LinkForms> {
  const { graph, statedAs, replacing } = options;
  if (form.relation !== MEMBER_OF || statedAs !== undefined)
    return replacing ?? formsWith([{ bit: form.bit, graph, statedAs }]);
  // A member is stated as its new collection states the others. What it said with a refining property moves along.
  const earlier = replacing ? statementsOfLink(replacing) : [];
  const refined = earlier.filter((each) => each.statedAs !== undefined);
  if (refined.length > 0 && refined.length === earlier.length) return formsWith(refined);
  const stated = await memberForms(draft, target, { wantsList: form.property === MEMBER_LIST });
  return formsWith(refined, { stated, graphs: null });
}

/** Adds a link that does not exist yet. */
export async function addLink(
  draft: Draft,
  subject: Resource,
  stated: Form,
  object: Resource,
  options: LinkOptions = {},
): Promise<void> {
  const form = orient(stated, subject.uri, object.uri);
  const ends = endsOf(form, subject, object);
  const { source, relation, target } = ends;
  const forms = await formsOfNewLink(draft, form, target, options);
  await draft.putLink(ends, null, {
    stated: forms.stated,
    position: isOrdered(relation)
      ? await positionAt(draft.tx, { relation, target: target.id }, source.id, options.index)
      : null,
    ordinal: options.replacing?.ordinal ?? (await nextOrdinal(draft.tx, source.id, relation)),
    graphs: forms.graphs,
  });
}

/** Adds the link unless it is there, stated from either end. */
export async function ensureLink(
  draft: Draft,
  subject: Resource,
  form: Form,
  object: Resource,
  options: LinkOptions = {},
): Promise<void> {
  if ((await linksBetween(draft, subject, await sidesFor(draft, form), object)).length === 0)
    await addLink(draft, subject, form, object, options);
}

/** Gives a link an earlier state back. */
export async function reinstateLink(
  draft: Draft,
  ends: LinkEnds,
  current: LinkState | null,
  state: LinkState,
): Promise<void> {
  // Whether its ends shared a scheme cannot be told from the link, so it is never refused for that.
  draft.toleratedFaults.add(fault('cross-scheme', ends.source.uri, ends.relation, '', ends.target.uri).key);
  const siblings = { relation: ends.relation, target: ends.target.id };
  await draft.putLink(ends, current, {
    ...state,
    position: state.position && (await positionNear(draft.tx, siblings, ends.source.id, state.position)),
  });
}
