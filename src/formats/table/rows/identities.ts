// Gives the rows of a table their IRIs, and finds the concept that a cell refers to.

import { createHash } from 'node:crypto';
import { appendTo, groupBy, unique } from '../../../model/iterables.js';
import type { Prefixes } from '../../../model/rdf/namespaces.js';
import type { KnownScheme } from '../../read-options.js';
import { looseLabelOf } from '../columns/cell-words.js';
import { iriIn } from '../columns/iris.js';
import { isLabel } from '../columns/table.js';
import { textAt } from '../files/grid.js';
import type { RowNode } from './tree.js';

const MAX_NAME_LENGTH = 200;
const HASH_LENGTH = 16;
/** Under each parent these mean something else. */
const CATCH_ALLS =
  /^(others?|misc(ellaneous|\.)?|general|unknown|unspecified|none|n\/?a|various|sonstiges?|andere|allgemein(es)?|autres?|divers|overige?|otros?|altro)$/i;

function shortened(name: string): string {
  if (name.length <= MAX_NAME_LENGTH) return name;
  const start = name.slice(0, MAX_NAME_LENGTH / 2).replace(/%\w?$|[\ud800-\udbff]$/, '');
  return `${start}~${createHash('sha256').update(name).digest('hex').slice(0, HASH_LENGTH)}`;
}

function nameFromLabel(label: string): string {
  return label
    .toWellFormed()
    .replace(/[^\p{L}\p{M}\p{N} -]/gu, (sign) => (sign === '_' ? '%5F' : encodeURIComponent(sign)))
    .replaceAll(' ', '_');
}

function ancestorsOf({ parent }: RowNode): RowNode[] {
  const ancestors: RowNode[] = [];
  for (let node = parent; node; node = node.parent) ancestors.push(node);
  return ancestors.reverse();
}

/** Whether nodes with one label are one concept with several parents: nothing that the table says tells them apart. */
function areOne(nodes: RowNode[]): boolean {
  const [first] = nodes;
  if (!first || nodes.length === 1 || nodes.every(({ parent }) => parent === first.parent)) return true;
  if (
    CATCH_ALLS.test(first.label) ||
    nodes.some((node) => ancestorsOf(node).some(({ label }) => label === first.label))
  )
    return false;
  const children = nodes.map((node) =>
    unique(node.children.map(({ label }) => label))
      .sort()
      .join('\n'),
  );
  const details = nodes.map(({ parts }) =>
    unique(
      parts.flatMap(({ row, columns }) =>
        columns
          .filter((each) => !isLabel(each) && each.role !== 'depth' && each.role !== 'ignore')
          .map(({ index }) => textAt(row, index)),
      ),
    )
      .join('\n')
      .trim(),
  );
  return [children, details].every((texts) => unique(texts.filter((text) => text !== '')).length <= 1);
}

/** The same row gets the same IRI in every edition. */
export class Identities {
  private readonly base: string;
  private readonly prefixes: Prefixes;
  private readonly known: KnownScheme | undefined;
  private readonly byKey: Map<string, string> = new Map();
  /** Ways to name a node other than by its key, the most exact first. */
  private readonly byCode: Map<string, string[]> = new Map();
  private readonly byLabel: Map<string, string[]> = new Map();
  private readonly byLooseName: Map<string, string[]> = new Map();
  /** Those maps are filled on demand, since a table that names everything by its key never needs them. */
  private unindexed: RowNode[] = [];
  private nodes: RowNode[] = [];
  /** By the index of a column that others point into, the concepts that each of its texts names. */
  private readonly byColumn: Map<number, Map<string, string[]>> = new Map();

  constructor(base: string, prefixes: Prefixes, known: KnownScheme | undefined) {
    this.base = base;
    this.prefixes = prefixes;
    this.known = known;
  }

  /** Returns the labels that stand in several places for one concept. */
  assign(nodes: RowNode[]): string[] {
    for (const node of nodes) this.assignByKey(node);
    if (this.known) this.keepNamesFromLabels(nodes, this.known);
    const taken = new Set(this.byKey.values());
    const keyed = groupBy(
      nodes.filter(({ key }) => key),
      ({ label }) => label,
    );
    const merged: string[] = [];
    for (const [label, group] of groupBy(
      nodes.filter(({ key }) => !key),
      (node) => node.label,
    )) {
      const namesakes = keyed.get(label) ?? [];
      const [namesake, another] = unique(namesakes.map(({ uri }) => uri));
      const isOne = areOne(group);
      if (isOne && group.length > 1) merged.push(label);
      for (const node of group) {
        // A level that is only named on the way to others may be the one concept with a key and that label.
        const isNamesake = namesake && !another && !node.hasRow && areOne([node, ...namesakes]);
        node.uri = isNamesake ? namesake : this.fromLabel(node, isOne, taken);
      }
    }
    this.unindexed = nodes;
    this.nodes = nodes;
    return merged;
  }

  private assignByKey(node: RowNode): void {
    if (!node.key) return;
    const { text, column } = node.key;
    node.uri = iriIn(text, this.prefixes) ?? this.fromId(text, column.role === 'code');
    this.byKey.set(text, node.uri);
  }

  /** A table may gain keys in a later edition. Its rows are still the concepts that were named after their labels. */
  private keepNamesFromLabels(nodes: RowNode[], known: KnownScheme): void {
    const newcomers = nodes.filter(({ key, uri }) => key && key.column.role !== 'uri' && !known.has(uri));
    for (const [label, namesakes] of groupBy(newcomers, (node) => node.label)) {
      const earlier = this.fromName(label);
      const [only, another] = unique(namesakes.map(({ key }) => key?.text));
      if (only === undefined || another !== undefined || known.withLabel(label) !== earlier) continue;
      // A concept whose id is its label has that IRI too, and may have a row of its own.
      if (this.byKey.get(label) === earlier) continue;
      for (const node of namesakes) node.uri = earlier;
      this.byKey.set(only, earlier);
    }
  }

  /** Unless the label means one concept, the labels of the ancestors go into the IRI too. */
  private fromLabel(node: RowNode, isOne: boolean, taken: Set<string>): string {
    const path = isOne ? [node] : [...ancestorsOf(node), node];
    const made = this.base + shortened(path.map((each) => nameFromLabel(each.label)).join('/'));
    const found = isOne && !this.known?.has(made) ? this.known?.withLabel(node.label) : undefined;
    return [found ?? made, made].find((uri) => !taken.has(uri)) ?? `${made}~`;
  }

  /** Every concept that the text may mean. The column with the index `within` is tried first. */
  find(text: string, within?: number): string[] {
    const name = text.normalize('NFC');
    const pointedAt = within === undefined ? undefined : this.namesIn(within).get(name);
    if (pointedAt) return unique(pointedAt);
    const exact = this.byKey.get(name) ?? iriIn(name, this.prefixes);
    if (exact !== undefined) return [exact];
    for (const node of this.unindexed) this.index(node);
    this.unindexed = [];
    const { known } = this;
    const own = this.byCode.get(name) ?? this.byLabel.get(name) ?? this.byLooseName.get(loose(name));
    if (own) return unique(own);
    const stored = known?.withId(name) ?? known?.withNotation(name) ?? known?.withLabel(name);
    return stored === undefined ? [] : [stored];
  }

  /** The IRI for a concept that has no row, and only this label. */
  fromName(label: string): string {
    return this.base + shortened(nameFromLabel(label));
  }

  private namesIn(index: number): Map<string, string[]> {
    let names = this.byColumn.get(index);
    if (names) return names;
    names = new Map();
    for (const { uri, parts } of this.nodes)
      for (const { row } of parts) appendTo(names, textAt(row, index).normalize('NFC'), uri);
    this.byColumn.set(index, names);
    return names;
  }

  fromId(id: string, isCode = false): string {
    const made = this.base + shortened(encodeURIComponent(id.toWellFormed()));
    if (!this.known || this.known.has(made)) return made;
    return (isCode ? this.known.withNotation(id) : this.known.withId(id)) ?? made;
  }

  private index({ uri, parts }: RowNode): void {
    for (const { row, columns } of parts) {
      for (const column of columns) {
        const isCode = column.role === 'id' || column.property === 'skos:notation';
        const name = isCode || isLabel(column) ? textAt(row, column.index).normalize('NFC') : '';
        if (name === '') continue;
        appendTo(isCode ? this.byCode : this.byLabel, name, uri);
        appendTo(this.byLooseName, loose(name), uri);
      }
    }
  }
}

/** Without what typing and spreadsheets change: the spelling of a label, zeros before a whole number, and `.0` after it. */
function loose(name: string): string {
  return looseLabelOf(name).replace(/^0*(\d+?)(\.0)?$/, '$1');
}
