// Describes the tree that a table gives, so that a wrong reading shows at a glance.

import type { TreeLine, TreeReport } from '../../../model/import/report.js';
import { appendTo, unique } from '../../../model/iterables.js';
import { BROADER } from '../../../model/rdf/relations.js';
import { literalsOf, type Properties, referencesIn } from '../../../model/rdf/values.js';
import { kindOf } from '../../../model/resource.js';
import { PREF_LABEL } from '../columns/headers.js';

/** How many are shown of the tops, of the children of each, and so on down. */
const SHOWN = [4, 2, 1];
const MAX_LABEL_LENGTH = 100;

function childrenByParent(concepts: Map<string, Properties>): Map<string, string[]> {
  const children = new Map<string, string[]>();
  for (const [uri, properties] of concepts) {
    for (const parent of referencesIn(properties[BROADER] ?? []))
      if (concepts.has(parent)) appendTo(children, parent, uri);
    for (const child of referencesIn(properties['skos:narrower'] ?? []))
      if (concepts.has(child)) appendTo(children, uri, child);
  }
  return children;
}

/** A concept with several parents counts where it is nearest to a top. */
function depthBelow(tops: string[], children: Map<string, string[]>): number {
  const depths = new Map(tops.map((uri) => [uri, 1]));
  let deepest = 0;
  for (const [uri, depth] of depths) {
    deepest = depth;
    for (const child of children.get(uri) ?? []) if (!depths.has(child)) depths.set(child, depth + 1);
  }
  return deepest;
}

export function reportTree(descriptions: Map<string, Properties>, lang: string): TreeReport {
  const concepts = new Map([...descriptions].filter(([, properties]) => kindOf(properties) === 'concept'));
  const children = childrenByParent(concepts);
  const below = new Set([...children.values()].flat());
  const tops = [...concepts.keys()].filter((uri) => !below.has(uri));
  const linesFor = (uris: string[], depth: number): TreeLine[] =>
    uris.slice(0, SHOWN[depth - 1] ?? 0).flatMap((uri) => {
      const labels = literalsOf(concepts.get(uri) ?? {}, PREF_LABEL);
      const label = (labels.find((each) => lang !== '' && each.lang?.startsWith(lang)) ?? labels[0])?.value ?? uri;
      const own = unique(children.get(uri) ?? []);
      return [
        { label: label.slice(0, MAX_LABEL_LENGTH).toWellFormed(), depth, children: own.length },
        ...linesFor(own, depth + 1),
      ];
    });
  return { concepts: concepts.size, tops: tops.length, depth: depthBelow(tops, children), start: linesFor(tops, 1) };
}
