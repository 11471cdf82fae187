// Shows how each column of a spreadsheet was read, and lets the user say otherwise.

import type { ReactNode } from 'react';
import {
  type ColumnReport,
  type Layout,
  type SheetReport,
  type TreeReport,
  treeSummary,
} from '../../../model/import/report.js';
import { unique } from '../../../model/iterables.js';
import { MAPPINGS } from '../../../model/rdf/relations.js';
import { counted } from '../../../model/text/plurals.js';
import { languageName, NOTES, propertyTitle } from '../../common/names.js';
import { Table } from '../../ui/parts/layout.js';
import { Select } from '../parts/fields.js';

const LAYOUTS: Record<Layout, string> = {
  flat: 'a list without a hierarchy',
  parents: 'a hierarchy in which each row names its parent',
  levels: 'a hierarchy with a column for each level',
  indented: 'a hierarchy of indented labels',
  codes: 'a hierarchy that the codes carry',
  paths: 'a hierarchy of paths',
  tagged: 'a tagged thesaurus',
  vocexcel: 'a VocExcel template',
  opentheso: 'an Opentheso file',
  xls2rdf: 'a SKOS Play sheet',
  annif: 'an Annif vocabulary',
  dsp: 'dsp-tools lists',
  sssom: 'SSSOM mappings',
};

const ROLES = new Map(
  Object.entries({
    id: 'Identifier',
    uri: 'URI',
    code: 'Code',
    keep: 'Kept as it is',
    ignore: 'Left out',
    'skos:broader': 'Parent',
    indented: 'Indented label',
    path: 'Path',
    coded: 'Code and label',
    step: 'Code of one level',
    'nested code': 'Code that carries the hierarchy',
  }),
);
const TEXTS = ['skos:prefLabel', 'skos:altLabel', 'skos:hiddenLabel', ...NOTES];
const OTHERS = [
  'id',
  'uri',
  'code',
  'nested code',
  'coded',
  'path',
  'skos:broader',
  'skos:related',
  ...MAPPINGS,
  'keep',
  'ignore',
];

/** The value of the option that asks for a meaning to be typed. */
const TYPED = '?';
const QUESTION = 'What does it hold? For example: label@de, synonyms@fr, level 2, or the IRI of a property';

function partsOf(meaning: string): { name: string; lang?: string } {
  const [, name = '', lang] = /^(.*?)(?:@([\w-]+))?(?:\^\^.*|\(separator=.*)?$/.exec(meaning) ?? [];
  return { name, lang };
}

function titleOf(meaning: string): string {
  const { name, lang } = partsOf(meaning);
  return (ROLES.get(name) ?? propertyTitle(name.replace(/^<|>$/g, ''))) + (lang ? ` (${languageName(lang)})` : '');
}

interface Props {
  /** What has been chosen, by the column's header or letter. */
  chosen: Record<string, string>;
  onChoose(column: string, meaning: string): void;
}

function Column({ column, header, readAs, how, example, chosen, onChoose }: ColumnReport & Props): ReactNode {
  const key = header || column;
  const meaning = chosen[key] ?? readAs;
  const { lang } = partsOf(readAs);
  const offered = [meaning, readAs, ...TEXTS.map((name) => (lang ? `${name}@${lang}` : name)), ...OTHERS];
  const options = unique(offered.map(titleOf)).map((title): [string, string] => [
    offered.find((each) => titleOf(each) === title) ?? '',
    title,
  ]);
  return (
    <tr>
      <th scope="row">
        <span className="notation">{column}</span> <bdi>{header}</bdi>{' '}
        {how === 'guessed' && <span className="badge warning">Guessed</span>}
        <small className="example" dir="auto">
          {example}
        </small>
      </th>
      <td>
        <Select
          aria-label={`Read column ${column} as`}
          value={meaning}
          options={[...options, [TYPED, 'Something else…']]}
          onChange={({ target }) =>
            onChoose(key, target.value === TYPED ? prompt(QUESTION)?.trim() || meaning : target.value)
          }
        />
      </td>
    </tr>
  );
}

function TreeStart({ tree }: { tree: TreeReport }): ReactNode {
  return (
    <>
      <p>{treeSummary(tree)}</p>
      <ul className="tree-start" aria-label="The start of the tree">
        {[...tree.start.entries()].map(([place, { label, depth, children }]) => (
          <li key={place} data-depth={depth}>
            <bdi>{label}</bdi> {children > 0 && <small>{counted(children, 'child', 'children')}</small>}
          </li>
        ))}
      </ul>
    </>
  );
}

export function Sheets({ sheets, ...choosing }: Props & { sheets: SheetReport[] }): ReactNode {
  return sheets.map(({ name, layout, rows, columns, reasons = [], tree }) => (
    <div key={name} className="sheet-columns">
      <p>
        {sheets.length > 1 && <strong>{name}: </strong>}
        {counted(rows, 'row')}, read as {LAYOUTS[layout]}. {reasons.join(' ')}
      </p>
      {tree && <TreeStart tree={tree} />}
      {columns.length > 0 && (
        <Table label={`Columns of ${name}`} columns={['Column', 'Read as']}>
          {columns.map((column) => (
            <Column key={column.column} {...column} {...choosing} />
          ))}
        </Table>
      )}
    </div>
  ));
}
