// Lists the checks of a quality report, each with its severity and an explanation for people.

/** The worst first. */
export const SEVERITIES = ['error', 'warning', 'info'] as const;
export type Severity = (typeof SEVERITIES)[number];

export const CHECKS = [
  'cycle',
  'missing-label',
  'doubled-label',
  'label-clash',
  'related-ancestor',
  'mapping-clash',
  'type-clash',
  'self-link',
  'wrong-kind',
  'literal-form',
  'not-text',
  'not-a-link',
  'repeated-notation',
  'dangling-link',
  'obsolete-link',
  'redundant-broader',
  'top-with-parent',
  'broken-path',
  'shared-label',
  'no-preferred-label',
  'orphan',
  'white-space',
  'empty-value',
  'unknown-status',
  'inner-mapping',
  'missing-translation',
  'missing-language',
] as const;
export type Check = (typeof CHECKS)[number];

export interface CheckFacts {
  severity: Severity;
  title: string;
  /** Why it matters, for someone who does not know SKOS. */
  explanation: string;
}

function facts(severity: Severity, title: string, explanation: string): CheckFacts {
  return { severity, title, explanation };
}

export const CHECK_FACTS: Record<Check, CheckFacts> = {
  cycle: facts(
    'error',
    'Cycles',
    'These are their own ancestors, so the hierarchy has no top there. One of the links is wrong.',
  ),
  'missing-label': facts('error', 'Missing labels', 'Without a label it cannot be shown or searched for.'),
  'doubled-label': facts(
    'error',
    'Doubled preferred labels',
    'SKOS allows one preferred label per language (S14). The others can be alternative labels.',
  ),
  'label-clash': facts(
    'error',
    'Label clashes',
    'SKOS allows a text to be only one of preferred, alternative and hidden label (S13).',
  ),
  'related-ancestor': facts(
    'error',
    'Related along the hierarchy',
    'SKOS does not allow a concept to be related to its own ancestor (S27).',
  ),
  'mapping-clash': facts(
    'error',
    'Clashing mappings',
    'Two concepts cannot be the same and also broader, narrower or merely related (S46).',
  ),
  'type-clash': facts(
    'error',
    'Clashing types',
    'SKOS allows a resource to be only one of concept, collection, scheme and label (S9, S37, S48).',
  ),
  'self-link': facts('error', 'Links to itself', 'A resource is its own parent, member, relation or match.'),
  'wrong-kind': facts(
    'error',
    'Links to the wrong kind',
    'The end of the link is not the kind of thing that the property needs, such as a collection as a parent.',
  ),
  'literal-form': facts('error', 'Labels without one text', 'A SKOS-XL label has exactly one literal form (S52).'),
  'not-text': facts('error', 'Links in place of text', 'A label or notation must be text.'),
  'not-a-link': facts(
    'error',
    'Text in place of links',
    'The property needs another resource, so the text leads nowhere.',
  ),
  'repeated-notation': facts('error', 'Repeated notations', 'A notation should identify one concept of its scheme.'),
  'dangling-link': facts(
    'warning',
    'Dangling links',
    'The link leads to something that the project does not describe, or has deleted.',
  ),
  'obsolete-link': facts(
    'warning',
    'Links to obsolete concepts',
    'A current concept leads people to one that should no longer be used.',
  ),
  'redundant-broader': facts(
    'warning',
    'Redundant broader links',
    'The parent is also an ancestor through another parent, so the concept shows twice on one branch.',
  ),
  'top-with-parent': facts(
    'warning',
    'Top concepts with a parent',
    'It is stated to be at the top of a scheme in which it has a parent.',
  ),
  'broken-path': facts(
    'warning',
    'Broken linearization paths',
    'An ICD linearization includes the entity but has no parent to put it under, so it drops out with all that is below it.',
  ),
  'shared-label': facts(
    'warning',
    'Shared preferred labels',
    'People cannot tell concepts of one scheme apart if they have the same preferred label.',
  ),
  'no-preferred-label': facts(
    'warning',
    'No preferred label',
    'It has another kind of label only, which many programs do not show.',
  ),
  orphan: facts('warning', 'Orphans', 'It has no parent, child or related concept, in a scheme where others have.'),
  'white-space': facts(
    'warning',
    'Stray white space',
    'Space at the ends of a text, or doubled inside a label, upsets sorting and exact matching.',
  ),
  'empty-value': facts('warning', 'Empty texts', 'A label, note or notation has no text.'),
  'unknown-status': facts(
    'warning',
    'Unknown statuses',
    'The status is none of those that OpenSKOS defines, so it has no effect.',
  ),
  'inner-mapping': facts(
    'warning',
    'Mappings within a scheme',
    'Mappings are for concepts of different schemes; within one, use broader or related.',
  ),
  'missing-translation': facts(
    'info',
    'Missing translations',
    'It has no label in a language that at least a tenth of its scheme has.',
  ),
  'missing-language': facts(
    'info',
    'Labels without a language',
    'Programs cannot choose a label by language if it has none.',
  ),
};
