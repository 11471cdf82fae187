// Defines the schemas of DSP's bodies and answers.

import { z } from 'zod';

export const tags = ['DSP lists'];

export const text = z.object({ value: z.string(), language: z.string().nullish() });
export type DspText = z.output<typeof text>;

const common = { id: z.string(), name: z.string().optional(), labels: z.array(text), comments: z.array(text) };

export const rootInfo = z
  .object({ ...common, projectIri: z.string(), isRootNode: z.literal(true) })
  .meta({ id: 'DspRootInfo' });
const childInfo = z.object({ ...common, position: z.int(), hasRootNode: z.string() }).meta({ id: 'DspChildInfo' });
export const info = z.union([z.object({ listinfo: rootInfo }), z.object({ nodeinfo: childInfo })]);
export type RootInfo = z.output<typeof rootInfo>;
export type ChildInfo = z.output<typeof childInfo>;
export type Info = z.output<typeof info>;

const children = z.array(childInfo.extend({ children: z.array(z.unknown()) })).describe('Each with its own children');
export const list = z.object({ list: z.object({ listinfo: rootInfo, children }) });
export const node = z.object({ node: z.object({ nodeinfo: childInfo, children }) });
export const parent = z.object({ node: z.looseObject({ id: z.string(), children }) });

/** A part that is left out stays as it is. */
export const content = z.object({
  name: z.string().nullish(),
  labels: z.array(text).nullish(),
  comments: z.array(text).nullish(),
});
export type NodeContent = z.output<typeof content>;

export const LAST_POSITION = -1;
export const position = z.int().min(LAST_POSITION).describe("The node's final place from 0, or -1 for the last");
export const iriParams = z.object({ iri: z.string().describe('Percent-encoded') });
export const failure = z.object({ message: z.string() }).meta({ id: 'DspError' });
