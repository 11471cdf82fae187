// Reads the text, language and relationship of a field of a MARC 21 authority record.

import { propertyName, SKOS } from '../../model/rdf/namespaces.js';
import { BROADER } from '../../model/rdf/relations.js';
import { iriIn } from '../skos-mapping.js';
import { type DataField, LANGUAGE_MARK, MAPPING_CODES, RELATION_CODES, valuesOf } from './record.js';

const SUBDIVISIONS = ['v', 'x', 'y', 'z'];
/** These and the digits are about the heading, and no part of it. */
const NOT_IN_HEADING = ['w', 'i'];
/** Marks around words that do not count in sorting. */
const NON_SORTING = /[\u0088\u0089\u0098\u009c]/g;
/** In $4 or $i. The German codes are those of the GND. */
const UPWARD = /^(ob(al|ge|in|pa)$|BT[GIP]?$|broader|oberbegriff)|[#/]broader\w*$/i;
const DOWNWARD = /^(NT[GIP]?$|narrower|unterbegriff)|[#/]narrower\w*$/i;

function tidy(text: string): string {
  return text.replace(NON_SORTING, '').trim().normalize();
}

/** With its subdivisions, as catalogues show it: `Prairies--Colorado`. */
export function headingOf({ tag, subfields }: DataField): string {
  let heading = '';
  for (const { code, value } of subfields) {
    const part = tidy(value);
    if (part === '' || !/[a-z]/.test(code) || NOT_IN_HEADING.includes(code)) continue;
    if (heading === '') heading = part;
    else if (SUBDIVISIONS.includes(code)) heading += `--${part}`;
    // In a topic or a place, $g tells homonyms apart.
    else heading += code === 'g' && /5[01]$/.test(tag) && !part.startsWith('(') ? ` (${part})` : ` ${part}`;
  }
  return heading;
}

/** Equal for a heading and the references to it, which may differ in case and in a closing full stop. */
export function headingKey(field: DataField): string {
  return `${field.tag.slice(1)} ${headingOf(field).toLowerCase().replace(/\.$/, '')}`;
}

export function noteOf({ subfields }: DataField): string {
  return tidy(
    subfields
      .filter(({ code }) => /[a-z]/.test(code))
      .map(({ value }) => value.trim())
      .join(' '),
  );
}

/** The tag for a MARC language code, such as `de` for `ger`. */
export function languageTagOf(code: string | undefined): string | undefined {
  if (code === undefined || !/^[a-z]{2,3}$/i.test(code) || /^(mul|und|zxx)$/i.test(code)) return undefined;
  return Intl.getCanonicalLocales(code)[0];
}

/** The field's own language: from $7, or from $9 as the GND and library systems write it. */
export function languageOf(field: DataField): string | undefined {
  const provenance = valuesOf(field, '7');
  const tag = provenance.find((value) => value.startsWith(LANGUAGE_MARK))?.slice(LANGUAGE_MARK.length);
  if (tag) return tag.trim();
  const coded = [...provenance, ...valuesOf(field, '9')].map(
    (value) => /^(?:\(dpeloe\)|L:|language=)\s*([a-z]{2,3})$|^(eng|fre|ger|ita|spa|dut|heb|ara)$/.exec(value) ?? [],
  );
  return languageTagOf(coded.map(([, marked, bare]) => marked ?? bare).find((code) => code !== undefined));
}

/** The web addresses and control numbers by which the field names another record. */
export function targetsOf(field: DataField): string[] {
  return valuesOf(field, '0').map((value) => value.replace(/^\(uri\)\s*/i, ''));
}

export function addressIn(values: string[]): string | undefined {
  return iriIn(values.find((value) => /^(https?|urn|info|tag):|^[a-z][\w+.-]*:\/\//i.test(value)));
}

/** What a "see also" field is to its record. */
export function relationOf(field: DataField): string {
  const [control = ''] = valuesOf(field, 'w');
  const named = [...valuesOf(field, '4'), ...valuesOf(field, 'i')];
  if (named.some((name) => UPWARD.test(name))) return BROADER;
  if (named.some((name) => DOWNWARD.test(name))) return 'skos:narrower';
  return RELATION_CODES.get(control.charAt(0)) ?? 'skos:related';
}

/** What the heading of another vocabulary is to the record. Without a code, MARC says only that they are equivalent. */
export function mappingOf(field: DataField): string {
  const codes = valuesOf(field, '4');
  const inSkos = codes.find((code) => code.startsWith(SKOS) && /#\w+Match$/.test(code));
  if (inSkos) return propertyName(inSkos);
  return codes.map((code) => MAPPING_CODES.get(code)).find((each) => each !== undefined) ?? 'skos:closeMatch';
}
