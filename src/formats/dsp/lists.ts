// Turns the lists of dsp-tools into SKOS statements, whether they come from JSON or from a workbook.

import { createHash } from 'node:crypto';
import { dspUri, NODE_NAME } from '../../model/dsp.js';
import { SKOS } from '../../model/rdf/namespaces.js';
import type { Literal, Properties } from '../../model/rdf/values.js';
import { slugOf } from '../../model/text/folding.js';
import { checkLanguage } from '../../model/text/language.js';
import { emitterFor } from '../emit.js';
import { SourceError } from '../faults.js';
import type { Sink } from '../rdf/intake.js';

const UUID_BYTES = 16;

/** A list, or one of its nodes, as dsp-tools writes it. Texts are by language. */
export interface DspNode {
  name: string;
  labels: Record<string, string>;
  comments?: Record<string, string>;
  nodes?: DspNode[];
}

function literals(texts: Record<string, string> | undefined, name: string): Literal[] {
  return Object.entries(texts ?? {}).map(([lang, value]) => ({ value, lang: checkLanguage(lang, `"${name}"`) }));
}

/** Each list becomes a scheme. IRIs follow from the names, so another edition of the file has the same ones. */
export function emitDspLists(lists: DspNode[], sink: Sink, shortcode = '0000'): void {
  const emit = emitterFor(sink);
  const paths = new Map<string, string>();
  const describe = ({ name, labels, comments }: DspNode, path: string, place: Properties): string => {
    const earlier = paths.get(name);
    if (earlier !== undefined)
      throw new SourceError(`the name "${name}" is used twice, at ${earlier} and at ${path}; names must be unique`);
    paths.set(name, path);
    const uri = dspUri(shortcode, createHash('sha256').update(name).digest().subarray(0, UUID_BYTES));
    emit(uri, {
      ...place,
      [NODE_NAME]: [{ value: name }],
      'skos:prefLabel': literals(labels, name),
      'skos:definition': literals(comments, name),
    });
    return uri;
  };
  const descend = (parent: DspNode, parentUri: string, scheme: string, path: string): void => {
    for (const [index, node] of (parent.nodes ?? []).entries()) {
      const own = `${path}.nodes[${index}]`;
      const uri = describe(node, own, {
        'rdf:type': [{ uri: `${SKOS}Concept` }],
        'skos:inScheme': [{ uri: scheme }],
        [parentUri === scheme ? 'skos:topConceptOf' : 'skos:broader']: [{ uri: parentUri }],
      });
      descend(node, uri, scheme, own);
    }
  };
  for (const [index, list] of lists.entries()) {
    const uri = describe(list, `lists[${index}]`, { 'rdf:type': [{ uri: `${SKOS}ConceptScheme` }] });
    sink.hint({ type: 'scheme', uri, settings: { id: slugOf(list.name) || 'list', order: 'position' } });
    descend(list, uri, uri, `lists[${index}]`);
  }
}
