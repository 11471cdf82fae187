// Writes what a client shows about a candidate, in a frame or beside a suggestion.

import escapeHtml from 'escape-html';
import { describeIds, plainLabels, plainTextsIn } from '../../core/read/described.js';
import { required } from '../../model/errors.js';
import { BROADER } from '../../model/rdf/relations.js';
import type { Literal } from '../../model/rdf/values.js';
import { pickLabel, primaryOf } from '../../model/text/language.js';
import { nameOf, preferenceOf, type Service } from './service.js';

export const PREVIEW_SIZE = { width: 400, height: 160 };

const MAX_PER_LINE = 8;

export interface Preview {
  name: string;
  /** It has its styles inline, since a flyout becomes part of the client's own page. */
  html: string;
}

/** `heading` is markup, and so are the lines. */
export function cardOf(heading: string, lines: string[]): string {
  const paragraphs = lines.map((line) => `<p style="margin:.3em 0">${line}</p>`).join('');
  return `<div style="font:13px/1.4 system-ui,sans-serif;padding:.7em;overflow-wrap:anywhere"><h1 style="font-size:15px;margin:0">${heading}</h1>${paragraphs}</div>`;
}

export async function previewOf(service: Service, id: number, pageUrl: string): Promise<Preview> {
  const [found] = await describeIds(service.database, [id], {
    sides: [{ relation: BROADER, inverted: false }],
    withNotes: true,
  });
  const described = required(found, 'concept');
  const { resource, links } = described;
  const preference = preferenceOf(service, resource.project);
  const [lang = ''] = pickLabel(resource.labels, preference) ?? [];
  const texts = (all: Literal[]): string[] =>
    all.filter((text) => !text.lang || primaryOf(text.lang) === primaryOf(lang)).map(({ value }) => value);
  const line = (caption: string, parts: string[]): string =>
    parts.length === 0
      ? ''
      : `<small>${caption}</small> <bdi>${escapeHtml(parts.slice(0, MAX_PER_LINE).join('; '))}</bdi>`;
  const name = nameOf(resource, preference);
  const lines = [
    line('Status', resource.status === 'approved' ? [] : [resource.status]),
    line('Under', links.get(BROADER)?.map((parent) => nameOf(parent, preference)) ?? []),
    line('Also', texts(plainLabels(described, 'altLabel'))),
    line(
      'Note',
      texts(['skos:definition', 'skos:scopeNote'].flatMap((property) => plainTextsIn(described, property))).slice(0, 1),
    ),
  ];
  const link = `<a href="${escapeHtml(pageUrl)}" target="_blank" dir="auto">${escapeHtml(name)}</a>`;
  return { name, html: cardOf(`${link} <small>${escapeHtml(resource.notation ?? '')}</small>`, lines.filter(Boolean)) };
}
