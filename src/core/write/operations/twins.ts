// Keeps the two forms of a label together, where a change has touched only the plain one or only the SKOS-XL one.

import { appendTo, groupBy } from '../../../model/iterables.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { plainProperty, XL_RELATIONS } from '../../../model/rdf/relations.js';
import { type Properties, withoutManner } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import { isSameText, pairTexts } from '../../../model/wording/pairing.js';
import type { PlacedLiteral, TextChange } from '../../../model/wording/revise.js';
import {
  holdingProperty,
  isPlain,
  LABEL_PROPERTIES,
  type PlacedText,
  type Statement,
  type StoredText,
  statedBy,
  storedTexts,
} from '../../../model/wording/stored-texts.js';
import { textKey } from '../../../model/wording/text.js';
import type { Draft, Tracked } from '../draft.js';
import { linksOn } from './links.js';
import { changeTexts, type DraftLink, textsInDraft } from './texts.js';

/** A label of which the change has reworded or removed one form. */
interface HalfChange {
  from: PlacedText;
  to?: PlacedLiteral;
}

function placed({ property, statements }: StoredText): PlacedLiteral {
  return { property, literal: withoutManner(statements[0].literal) };
}

function halfChanges(before: StoredText[], now: StoredText[]): HalfChange[] {
  const { pairs, dropped } = pairTexts(before, now);
  const changed = [...pairs].filter(([from, to]) => !isSameText(from, to));
  return [...changed.map(([from, to]) => ({ from, to: placed(to) })), ...dropped.map((from) => ({ from }))];
}

function plainLabelChanges({ before, now }: Tracked): HalfChange[] {
  if (LABEL_PROPERTIES.every((property) => before.properties[property] === now.properties[property])) return [];
  const plainIn = (properties: Properties): StoredText[] =>
    LABEL_PROPERTIES.flatMap((property) => storedTexts(properties, [], property)).flatMap((text) =>
      statedBy(text, isPlain),
    );
  return halfChanges(plainIn(before.properties), plainIn(now.properties));
}

/** A label's only form continues the earlier one, even in another language. */
function formChanges({ before, now }: Tracked): HalfChange[] {
  const earlier = storedTexts(before.properties, [], LITERAL_FORM);
  const current = storedTexts(now.properties, [], LITERAL_FORM);
  const [from] = earlier;
  const [to] = current;
  if (!from || !to || earlier.length > 1 || current.length > 1) return halfChanges(earlier, current);
  return isSameText(from, to) ? [] : [{ from, to: placed(to) }];
}

/** Whether the change has left the statement alone, so that its author has not decided about it. */
function isUntouched(draft: Draft, owner: Resource, property: string, statement: Statement<DraftLink>): boolean {
  const { literal, node, link } = statement;
  if (link) {
    const label = draft.trackedOf(link.found.other).before;
    const edit = draft.editOf({ source: owner.uri, relation: link.relation, target: label.uri });
    return !edit && (label.properties[LITERAL_FORM]?.includes(literal) ?? false);
  }
  const { properties } = draft.trackedOf(owner).before;
  return (
    (node ? properties[holdingProperty(property)]?.includes(node) : properties[property]?.includes(literal)) ?? false
  );
}

/** `isTwin` tells whether the statements that are left of a text are the other form, rather than another label. */
async function follow(
  draft: Draft,
  owner: Resource,
  halves: HalfChange[],
  isTwin: (statement: Statement) => boolean,
): Promise<void> {
  const changes: TextChange<DraftLink>[] = [];
  for (const [property, own] of groupBy(halves, ({ from }) => from.property)) {
    const texts = new Map((await textsInDraft(draft, owner, property)).map((text) => [textKey(text), text]));
    for (const { from, to } of own) {
      const left = texts.get(textKey(from));
      const [text] = left ? statedBy(left, (statement) => isUntouched(draft, owner, property, statement)) : [];
      if (text?.statements.every(isTwin)) changes.push({ text, to });
    }
  }
  await changeTexts(draft, owner, changes);
}

async function followLabels(draft: Draft, labels: Tracked[]): Promise<void> {
  const byOwner = new Map<Resource, HalfChange[]>();
  const sides = XL_RELATIONS.map((relation) => ({ relation, inverted: true }));
  for (const label of labels) {
    const halves = formChanges(label);
    if (halves.length === 0) continue;
    for (const { other, relation } of await linksOn(draft, label.now, sides)) {
      const property = plainProperty(relation);
      for (const { from, to } of halves)
        appendTo(byOwner, other, { from: { ...from, property }, to: to && { ...to, property } });
    }
  }
  for (const [owner, halves] of byOwner) await follow(draft, owner, halves, ({ link }) => !link);
}

/** Runs after the last operation of a change, since a later operation may be what changes the other form. */
export async function followTwins(draft: Draft): Promise<void> {
  const edited = [...draft.tracked.values()].filter(
    ({ before, now }) => before.properties !== now.properties && !before.tombstone && !now.tombstone,
  );
  const halves = edited.map((tracked) => ({ owner: tracked.now, own: plainLabelChanges(tracked) }));
  await followLabels(
    draft,
    edited.filter(({ before }) => before.kind === 'label'),
  );
  for (const { owner, own } of halves) await follow(draft, owner, own, (statement) => !isPlain(statement));
}
