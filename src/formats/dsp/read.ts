// Reads the lists of a dsp-tools project file.

import { z } from 'zod';
import { slugOf } from '../../model/text/folding.js';
import { SourceError } from '../faults.js';
import { readJsonAs } from '../json.js';
import type { Sink } from '../rdf/intake.js';
import { type DspNode, emitDspLists } from './lists.js';

const texts = z.record(z.string(), z.string().trim().min(1));

const node: z.ZodType<DspNode> = z.strictObject({
  name: z.string().trim().min(1),
  labels: texts.refine((labels) => Object.keys(labels).length > 0, 'at least one label is needed'),
  comments: texts.optional(),
  get nodes() {
    return z.array(node).optional();
  },
});

const layout = z.preprocess(
  // The Excel converter of dsp-tools writes the lists alone.
  (json) => (Array.isArray(json) ? { project: { lists: json } } : json),
  z.object({
    project: z.object({
      shortcode: z
        .string()
        .regex(/^[0-9A-Fa-f]{4}$/, 'a shortcode is four hexadecimal digits')
        .toUpperCase()
        .optional(),
      shortname: z.string().optional(),
      longname: z.string().optional(),
      descriptions: z.record(z.string(), z.string()).optional(),
      lists: z.array(node).default([]),
    }),
  }),
);

/** The project's ontologies, groups and users are not vocabulary, and are left out. */
export async function readDsp(text: AsyncIterable<string>, sink: Sink): Promise<void> {
  const { shortcode, shortname, longname, descriptions = {}, lists } = (await readJsonAs(text, layout)).project;
  if (lists.length === 0) throw new SourceError('this DSP project has no lists');
  const code = shortname === undefined || /^[A-Za-z][\w-]{0,63}$/.test(shortname) ? shortname : slugOf(shortname);
  const description = descriptions.en ?? Object.values(descriptions)[0];
  sink.hint({ type: 'project', origin: { code: code || undefined, shortcode, title: longname, description } });
  emitDspLists(lists, sink, shortcode);
}
