// Writes the small page that a client shows about a candidate.

import escapeHtml from 'escape-html';
import { describeIds, plainLabels, plainTextsIn } from '../../core/read/described.js';
import { notFound } from '../../model/errors.js';
import { BROADER } from '../../model/rdf/relations.js';
import type { Literal } from '../../model/rdf/values.js';
import { pickLabel, primaryOf } from '../../model/text/language.js';
import { conceptsAt, nameOf, preferenceOf, type Service } from './service.js';

export const PREVIEW_SIZE = { width: 400, height: 160 };

const MAX_PER_LINE = 8;

const STYLE =
  'body{font:13px/1.4 system-ui,sans-serif;margin:.6rem}h1{font-size:15px;margin:0}p{margin:.3rem 0}small{color:#555}';

export async function previewOf(service: Service, uri: string, pageUrl: string): Promise<string> {
  const concepts = await conceptsAt(service, [uri]);
  const [described] = await describeIds(service.database, [...concepts.values()], {
    sides: [{ relation: BROADER, inverted: false }],
    withNotes: true,
  });
  if (!described) throw notFound(`There is no concept ${uri}`);
  const { resource, links } = described;
  const preference = preferenceOf(service, resource.project);
  const [lang = ''] = pickLabel(resource.labels, preference) ?? [];
  const texts = (all: Literal[]): string[] =>
    all.filter((text) => !text.lang || primaryOf(text.lang) === primaryOf(lang)).map(({ value }) => value);
  const line = (caption: string, parts: string[]): string =>
    parts.length === 0
      ? ''
      : `<p><small>${caption}</small> <bdi>${escapeHtml(parts.slice(0, MAX_PER_LINE).join('; '))}</bdi></p>`;
  const name = escapeHtml(nameOf(resource, preference));
  const lines = [
    line('Status', resource.status === 'approved' ? [] : [resource.status]),
    line('Under', links.get(BROADER)?.map((parent) => nameOf(parent, preference)) ?? []),
    line('Also', texts(plainLabels(described, 'altLabel'))),
    line(
      'Note',
      texts(['skos:definition', 'skos:scopeNote'].flatMap((property) => plainTextsIn(described, property))).slice(0, 1),
    ),
  ];
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>${name}</title><style>${STYLE}</style>
<h1><a href="${escapeHtml(pageUrl)}" target="_blank" dir="auto">${name}</a> <small>${escapeHtml(resource.notation ?? '')}</small></h1>${lines.join('')}</html>`;
}
