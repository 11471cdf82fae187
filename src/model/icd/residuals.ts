// Reads an entity's residuals: the "other specified" and "unspecified" categories that a linearization lists below it.

import { OWN } from '../rdf/namespaces.js';
import { firstText, type Literal, literalsOf, type Properties, pickText } from '../rdf/values.js';
import type { Preference } from '../text/language.js';
import { parseFlag } from './entity.js';

/** In the order in which a linearization lists them. */
const KINDS = [
  {
    kind: 'other specified',
    code: `${OWN}otherSpecifiedResidualCode`,
    title: `${OWN}otherSpecifiedResidualTitle`,
    suppression: `${OWN}suppressOtherSpecifiedResiduals`,
  },
  {
    kind: 'unspecified',
    code: `${OWN}unspecifiedResidualCode`,
    title: `${OWN}unspecifiedResidualTitle`,
    suppression: `${OWN}suppressUnspecifiedResiduals`,
  },
] as const;

export interface Residual {
  kind: (typeof KINDS)[number]['kind'];
  code: string;
  title: string;
}

export function residualCodesOf(properties: Properties): Literal[] {
  return KINDS.flatMap(({ code }) => literalsOf(properties, code));
}

/** Those that have a code or a title, and are not suppressed. */
export function listedResiduals(properties: Properties, preference: Preference): Residual[] {
  return KINDS.filter(({ suppression }) => parseFlag(firstText(properties, suppression)) !== 'TRUE')
    .map(({ kind, code, title }) => ({
      kind,
      code: firstText(properties, code) ?? '',
      title: pickText(literalsOf(properties, title), preference)?.value ?? '',
    }))
    .filter(({ code, title }) => code !== '' || title !== '');
}
