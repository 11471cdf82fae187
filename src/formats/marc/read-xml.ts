// Reads MARCXML a record at a time, also where the records stand in an answer of OAI-PMH or SRU.

import type { Sink } from '../rdf/intake.js';
import type { ReadOptions } from '../read-options.js';
import { childrenOf, readElements, textWithin, type XmlElement } from '../xml-elements.js';
import { Authorities } from './authorities.js';
import type { MarcRecord } from './record.js';

const PARTS = ['leader', 'controlfield', 'datafield'];

function recordOf(element: XmlElement): MarcRecord {
  const [leader] = childrenOf(element, 'leader');
  const tagOf = ({ attributes }: XmlElement): string => attributes.tag?.trim() ?? '';
  return {
    leader: leader ? textWithin(leader).replace(/^\s*\n\s*/, '') : '',
    controlFields: new Map(
      childrenOf(element, 'controlfield').map((field) => [tagOf(field), textWithin(field).trim()]),
    ),
    fields: childrenOf(element, 'datafield').map((field) => ({
      tag: tagOf(field),
      subfields: childrenOf(field, 'subfield').map((subfield) => ({
        code: subfield.attributes.code ?? '',
        value: textWithin(subfield),
      })),
    })),
  };
}

/** The protocols call their envelope `record` too. */
function recordsIn(element: XmlElement): XmlElement[] {
  const children = childrenOf(element);
  return children.some(({ name }) => PARTS.includes(name)) ? [element] : children.flatMap(recordsIn);
}

export async function readMarcXml(text: AsyncIterable<string>, sink: Sink, options: ReadOptions): Promise<void> {
  const authorities = new Authorities(sink, options);
  await readElements(text, {
    wants: ({ name }) => name.toLowerCase() === 'record',
    take(element): void {
      for (const record of recordsIn(element)) authorities.take(recordOf(record));
    },
  });
  authorities.finish();
}
