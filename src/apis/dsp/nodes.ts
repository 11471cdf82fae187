// Maps schemes and concepts to DSP's lists and nodes, and new content for those back to edits.

import { type Described, describeIds, namingLabels, namingPropertyOf, textsIn } from '../../core/read/described.js';
import { harmlessTexts, withStoredMarkup } from '../../core/read/harmless-markup.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { labelEdits } from '../../core/write/operations/label-edits.js';
import { NODE_NAME } from '../../model/dsp.js';
import type { Operation } from '../../model/editing/change.js';
import { invalid } from '../../model/errors.js';
import { groupBy } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import { type Literal, literalsOf } from '../../model/rdf/values.js';
import { externalResource, nodeNameOf, type Resource } from '../../model/resource.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import { checkLanguage } from '../../model/text/language.js';
import type { StoredText } from '../../model/wording/stored-texts.js';
import { isBlankText, textKey } from '../../model/wording/text.js';
import { literalFor, textEdits } from '../../model/wording/text-edits.js';
import { projectIriOf } from './project-routes.js';
import type { ChildInfo, DspText, NodeContent, RootInfo } from './shapes.js';

const EXTRA_LABEL = 'rdfs:label';
const MAX_NAME_LENGTH = 256;

/** Marks a list that was created without a name. It is stored in `annex`, the scheme's settings by API. */
export const NAMELESS = { dsp: '{"nameless":true}' };

export function describeNodes(database: ScopedDatabase, ids: number[]): Promise<Described[]> {
  return describeIds(database, ids, { sides: [], withNotes: true });
}

function distinct(literals: Literal[]): Literal[] {
  return [
    ...new Map(
      literals.filter((literal) => !isBlankText(literal)).map((literal) => [textKey(literal), literal]),
    ).values(),
  ];
}

export function labelsOf(described: Described): Literal[] {
  return distinct([...namingLabels(described), ...literalsOf(described.resource.properties, EXTRA_LABEL)]);
}

/** Schemes are mostly described in Dublin Core. */
function commentProperty(described: Described): string {
  const has = (property: string): boolean => textsIn(described, property).length > 0;
  return described.resource.kind === 'scheme' && has('dcterms:description') && !has('skos:definition')
    ? 'dcterms:description'
    : 'skos:definition';
}

export function commentsOf(described: Described): StoredText[] {
  return harmlessTexts(textsIn(described, commentProperty(described)));
}

/** dsp-tools needs every list to have a name, so a scheme's id stands in. */
export function nameOf({ properties }: Resource, settings?: SchemeSettings): string | undefined {
  return nodeNameOf(properties) ?? (settings?.annex.dsp === NAMELESS.dsp ? undefined : settings?.id);
}

function texts(literals: Literal[]): DspText[] {
  return literals.map(({ value, lang }) => (lang ? { value, language: lang } : { value }));
}

function commonInfo(
  described: Described,
  settings?: SchemeSettings,
): Pick<RootInfo, 'id' | 'name' | 'labels' | 'comments'> {
  const { resource } = described;
  return {
    id: resource.uri,
    name: nameOf(resource, settings),
    labels: texts(labelsOf(described)),
    comments: texts(commentsOf(described)),
  };
}

export function rootInfoOf(described: Described, settings: SchemeSettings, project: Project): RootInfo {
  return { ...commonInfo(described, settings), projectIri: projectIriOf(project), isRootNode: true };
}

export function childInfoOf(described: Described, root: string, position: number): ChildInfo {
  return { ...commonInfo(described), position, hasRootNode: root };
}

/** Imported text may have line breaks; new text may not. */
function literalsIn(given: DspText[], field: string, stored: Literal[]): Literal[] {
  const known = new Set(stored.map(textKey));
  return distinct(
    given.map(({ value, language }, index) => {
      const place = `${field}[${index}]`;
      const literal = language ? { value, lang: checkLanguage(language, `${place}.language`) } : { value };
      if (value.trim() === '') throw invalid(`${place}.value: it is empty`);
      if (/[\r\n]/.test(value) && !known.has(textKey(literal)))
        throw invalid(`${place}.value: it may not have line breaks`);
      return literal;
    }),
  );
}

/** The first label of a language is the preferred one, and further ones are `rdfs:label`. Those that stay keep their place. */
function labelOperations(described: Described, wanted: Literal[]): Operation[] {
  const { uri } = described.resource;
  const shown = new Set(labelsOf(described).map(textKey));
  if (wanted.length === shown.size && wanted.every((label) => shown.has(textKey(label)))) return [];
  if (wanted.length === 0) throw invalid('labels: at least one is needed');
  if (namingPropertyOf(described) === EXTRA_LABEL) return labelEdits(described, { prefLabel: wanted });
  const leading = namingLabels(described);
  const extra = textsIn(described, EXTRA_LABEL);
  const isIn =
    (others: Literal[]) =>
    (label: Literal): boolean =>
      others.some((other) => textKey(other) === textKey(label));
  const preferred = [...groupBy(wanted, ({ lang }) => lang)].flatMap(([lang, own]) => {
    const kept = own.filter(isIn(leading));
    const fresh = own.filter((label) => !isIn(extra)(label));
    if (kept.length > 0) return kept;
    return fresh.length > 0 || leading.some((label) => label.lang === lang) ? [...fresh, ...own].slice(0, 1) : [];
  });
  const others = wanted.filter((label) => !isIn(preferred)(label) || (isIn(extra)(label) && isIn(leading)(label)));
  // An alternative label that becomes the preferred one cannot stay what it was.
  const remaining = (field: 'altLabel' | 'hiddenLabel'): Literal[] =>
    textsIn(described, `skos:${field}`).filter((label) => !isIn(preferred)(label) || isIn(leading)(label));
  return [
    ...labelEdits(described, {
      prefLabel: preferred,
      altLabel: remaining('altLabel'),
      hiddenLabel: remaining('hiddenLabel'),
    }),
    ...textEdits(
      uri,
      extra,
      others.map((label) => ({ ...label, property: EXTRA_LABEL })),
    ),
  ];
}

export function checkName(name: string): string {
  if (name.trim() === '' || /[\r\n]/.test(name) || name.length > MAX_NAME_LENGTH)
    throw invalid(`name: it has 1 to ${MAX_NAME_LENGTH} characters, on one line`);
  return name.trim();
}

function commentEdits(described: Described, comments: DspText[]): Operation[] {
  const property = commentProperty(described);
  const stored = textsIn(described, property);
  const sent = literalsIn(comments, 'comments', [...stored, ...commentsOf(described)]).map((text) => ({
    ...text,
    property,
  }));
  return textEdits(described.resource.uri, stored, withStoredMarkup(sent, stored), {
    literalOf: (text, stored) => literalFor(text, stored, 'emphasis'),
  });
}

/** A name in the content must be new, and checked. */
export function contentEdits(described: Described, { name, labels, comments }: NodeContent): Operation[] {
  const { uri } = described.resource;
  return [
    ...(name ? [{ op: 'set', uri, property: NODE_NAME, values: [{ value: name }] } satisfies Operation] : []),
    ...(labels ? labelOperations(described, literalsIn(labels, 'labels', labelsOf(described))) : []),
    ...(comments ? commentEdits(described, comments) : []),
  ];
}

/** The operations that fill a node that has just been created. */
export function newContent(uri: string, content: NodeContent): Operation[] {
  if (!content.labels?.length) throw invalid('labels: at least one is needed');
  return contentEdits({ resource: externalResource(0, 0, uri, 0), links: new Map(), xlLabels: new Map() }, content);
}
