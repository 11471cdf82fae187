// Lays out the parts of the description form for each kind of resource.

import type { ReactNode } from 'react';
import type { PlannedLinks } from '../../../core/read/related-ancestors.js';
import type { RelationTypeView } from '../../../core/read/relation-types.js';
import type { ResourceView } from '../../../core/read/resources.js';
import { unique } from '../../../model/iterables.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { BROADER, MAPPINGS, MEMBER, MEMBER_OF, RELATED, REPLACED_BY } from '../../../model/rdf/relations.js';
import { isSchemeItem } from '../../../model/resource.js';
import { LIVE, nextStatuses } from '../../../model/status.js';
import { DESCRIPTIONS } from '../../../model/wording/stored-texts.js';
import { NOTES, propertyTitle, STATUS_NAMES } from '../../common/names.js';
import { useApp, useLanguage, useRole } from '../../ui/context.js';
import { Select } from '../parts/fields.js';
import { RelatedAncestors } from '../parts/related-ancestors.js';
import { STATUS } from './entries.js';
import type { Lines } from './lines.js';
import { LinkLine, MappingLines } from './link-lines.js';
import { TextLines } from './text-lines.js';

export const LABELS = ['skos:prefLabel', 'skos:altLabel', 'skos:hiddenLabel'];
const OTHER_NAMES = ['rdfs:label', 'dcterms:title', 'dc:title', LITERAL_FORM];
const CREDITS = ['dcterms:creator', 'dcterms:publisher', 'dcterms:license', 'dcterms:rights', 'dcterms:source'];
const RELATIONS = [BROADER, RELATED, MEMBER, MEMBER_OF, REPLACED_BY];

/** How many kinds of note have a button of their own, for a concept or group. */
const NOTE_BUTTONS = 3;

interface Props {
  resource: ResourceView;
  relationTypes: RelationTypeView[];
  lines: Lines;
}

function StatusPart({ resource: { status }, lines }: Props): ReactNode {
  const hasWorkflow = useApp().vocabulary?.statusWorkflow;
  const entry = lines.entries.find(({ property }) => property === STATUS);
  const offered = hasWorkflow ? [status, ...nextStatuses(status)] : LIVE;
  if (!useRole('administrator') || !entry || 'uri' in entry.value) return null;
  return (
    <fieldset className="part">
      <legend>Status</legend>
      <div className="text-line short">
        <Select
          className="text"
          aria-label="Status"
          value={entry.value.value}
          options={offered.map((each) => [each, STATUS_NAMES[each]])}
          onChange={({ target }) => lines.put({ ...entry, value: { value: target.value } })}
        />
      </div>
    </fieldset>
  );
}

/** How the form's parents and related concepts differ from the stored ones. */
function plannedLinks({ links }: ResourceView, { entries }: Lines): PlannedLinks {
  const stored = (property: string): string[] => links[property]?.items.map(({ uri }) => uri) ?? [];
  const wanted = (property: string): string[] =>
    entries.flatMap((entry) => (entry.property === property && entry.end ? entry.end.uri : []));
  const added = (property: string): string[] => wanted(property).filter((uri) => !stored(property).includes(uri));
  const dropped = (property: string): string[] => stored(property).filter((uri) => !wanted(property).includes(uri));
  return {
    addParent: added(BROADER),
    dropParent: dropped(BROADER),
    addRelated: added(RELATED),
    dropRelated: dropped(RELATED),
  };
}

function RelationsPart({ resource, relationTypes, lines }: Props): ReactNode {
  const { uri, project, kind, links } = resource;
  const scheme = useApp().vocabulary?.id;
  const isAdministrator = useRole('administrator');
  const line = (property: string): { lines: Lines; property: string; unlisted: number } => ({
    lines,
    property,
    unlisted: (links[property]?.total ?? 0) - (links[property]?.items.length ?? 0),
  });
  const isInUse = lines.entries.some(
    ({ property, value }) => property === STATUS && 'value' in value && value.value === 'approved',
  );
  const declared = relationTypes.filter(({ property }) => ![...RELATIONS, ...MAPPINGS].includes(property));
  return (
    <fieldset className="part">
      <legend>Relations</legend>
      {kind === 'concept' ? (
        <>
          <LinkLine {...line(BROADER)} />
          <LinkLine {...line(RELATED)} />
          <RelatedAncestors uri={uri} project={project} {...plannedLinks(resource, lines)} />
        </>
      ) : (
        <LinkLine {...line(MEMBER)} filter={{ scheme }} placeholder="Type to find a concept or group" />
      )}
      {isAdministrator && (
        <LinkLine {...line(MEMBER_OF)} filter={{ scheme, kind: 'collection' }} placeholder="Type to find a group" />
      )}
      {((isAdministrator && !isInUse) || REPLACED_BY in links) && (
        <LinkLine {...line(REPLACED_BY)} filter={{ scheme, kind }} takesUris />
      )}
      {declared.length > 0 && (
        <details open={declared.some(({ property }) => property in links)}>
          <summary>This vocabulary’s own relations</summary>
          {declared.map(({ property, label }) => (
            <LinkLine key={property} {...line(property)} title={label?.value} takesUris />
          ))}
        </details>
      )}
    </fieldset>
  );
}

function LabelsPart({ resource, lines, properties }: Props & { properties: string[] }): ReactNode {
  const { vocabulary } = useApp();
  const language = useLanguage();
  const isItem = isSchemeItem(resource.kind);
  // A scheme that is named by a title, say, gets its translations in the same property.
  const lacksLabel = resource.kind === 'scheme' && !('skos:prefLabel' in resource.properties);
  const otherName = lacksLabel ? properties.find((name) => OTHER_NAMES.includes(name)) : undefined;
  const naming = otherName ?? 'skos:prefLabel';
  const named = lines.entries.flatMap(({ property, value }) =>
    property === naming && 'value' in value ? [value.lang] : [],
  );
  const untranslated = [language, ...(vocabulary?.languages ?? [])].find((tag) => !named.includes(tag));
  return (
    <TextLines
      title={isItem ? 'Labels' : 'Name'}
      lines={lines}
      properties={properties}
      areLabels={isItem}
      adders={[
        ...(isItem ? [{ label: 'Synonym', property: 'skos:altLabel' }] : []),
        { label: named.length === 0 ? 'Label' : 'Translation', property: naming, lang: untranslated ?? '' },
      ]}
    />
  );
}

/** The texts and links whose properties are not `placed` in another part. */
function OtherPart({ resource, lines, placed }: Props & { placed: string[] }): ReactNode {
  const isItem = isSchemeItem(resource.kind);
  const others = lines.entries.filter(({ property }) => !placed.includes(property));
  const texts = others.filter(({ value }) => !('uri' in value)).map(({ property }) => property);
  const links = unique(others.filter(({ value }) => 'uri' in value).map(({ property }) => property));
  return (
    <>
      <TextLines
        title={isItem ? 'Texts' : 'Credits and other properties'}
        lines={lines}
        properties={unique([...texts, ...CREDITS])}
        adders={(isItem ? ['dcterms:source'] : CREDITS).map((property) => ({
          label: propertyTitle(property),
          property,
          lang: '',
        }))}
      />
      {links.length > 0 && (
        <fieldset className="part">
          <legend>Links</legend>
          {links.map((property) => (
            <LinkLine
              key={property}
              lines={lines}
              property={property}
              takesUris
              placeholder="Paste a URI, or find a concept"
            />
          ))}
        </fieldset>
      )}
    </>
  );
}

/** Properties that the resource already has can always be edited. */
export function Parts(props: Props): ReactNode {
  const { resource, relationTypes, lines } = props;
  const isItem = isSchemeItem(resource.kind);
  const present = (names: readonly string[]): string[] => names.filter((name) => name in resource.properties);
  const labels = [...LABELS, ...present(OTHER_NAMES)];
  const notes = unique([...(isItem ? [] : ['dcterms:description']), ...NOTES, ...present(DESCRIPTIONS)]);
  const placed = [
    STATUS,
    ...labels,
    ...notes,
    ...(isItem ? ['skos:notation', ...RELATIONS, ...MAPPINGS, ...relationTypes.map(({ property }) => property)] : []),
  ];
  const other = <OtherPart {...props} placed={placed} />;
  return (
    <>
      <LabelsPart {...props} properties={labels} />
      <TextLines
        title="Notes"
        lines={lines}
        properties={notes}
        isLong
        adders={notes
          .slice(0, isItem ? NOTE_BUTTONS : 1)
          .map((property) => ({ label: propertyTitle(property), property }))}
      />
      {isItem && <RelationsPart {...props} />}
      {resource.kind === 'concept' && <MappingLines lines={lines} />}
      {isItem ? (
        <>
          <div className="pair">
            <TextLines
              title="Notation"
              lines={lines}
              properties={['skos:notation']}
              hasNoLanguage
              adders={[{ label: 'Notation', property: 'skos:notation' }]}
            />
            <StatusPart {...props} />
          </div>
          <details>
            <summary>Other properties</summary>
            {other}
          </details>
        </>
      ) : (
        other
      )}
    </>
  );
}
