// Puts the report of an import into words for the terminal.

import type { LocalWorkReport } from '../model/import/report.js';
import {
  CHANGE_LISTS,
  type ChangedResource,
  type Changes,
  CLASH_TEXTS,
  changesAnything,
  type Difference,
  type ImportReport,
  type SheetReport,
  type ShownValue,
  type TreeLine,
  treeSummary,
  type Warning,
} from '../model/import/report.js';
import { counted, number } from '../model/text/plurals.js';

const EXAMPLES_SHOWN = 3;
const CHANGES_SHOWN = 20;
const MAX_HEADER_WIDTH = 40;

export function warningText({ code, message, count, examples }: Warning): string {
  const shown = code === 'cycle' || code.endsWith('-column') ? examples : examples.slice(0, EXAMPLES_SHOWN);
  return `warning: ${message} (${number(count)}): ${shown.join(', ')}${examples.length > shown.length ? ', …' : ''}`;
}

function meaningText({ readAs, how }: SheetReport['columns'][number]): string {
  if (how === 'kept') return 'unknown, kept as it is';
  if (how === 'ignored') return 'not read';
  return how === 'recognised' ? readAs : `${readAs} (${how})`;
}

/** Why a table was read as it was, and what came of it. */
function readingLines({ reasons = [], tree }: SheetReport): string[] {
  const lineOf = ({ label, depth, children }: TreeLine): string =>
    `${'  '.repeat(depth)}${label}${children > 0 ? ` (${number(children)})` : ''}`;
  return [...reasons, ...(tree ? [treeSummary(tree), ...tree.start.map(lineOf)] : [])];
}

function sheetLines({ name, layout, headerRow, rows, columns }: SheetReport): string[] {
  const width = Math.min(MAX_HEADER_WIDTH, Math.max(...columns.map(({ header }) => header.length)));
  return [
    `${name}: ${counted(rows, 'row')} in the layout "${layout}", ${headerRow === null ? 'without a header' : `with the header in row ${headerRow}`}`,
    ...columns.map((each) => `  ${each.column.padEnd(2)} ${each.header.padEnd(width)}  ${meaningText(each)}`),
  ];
}

function valueText({ text, lang, uri }: ShownValue): string {
  return text === uri ? `<${uri}>` : `"${text}"${lang ? `@${lang}` : ''}`;
}

function differenceText({ property, removed, added }: Difference): string {
  if (property === 'position') return `another place under ${added.map(valueText).join(', ')}`;
  return `${property}: ${[...removed.map((each) => `- ${valueText(each)}`), ...added.map((each) => `+ ${valueText(each)}`)].join('  ')}`;
}

function itemLines({ uri, kind, label, differences, usedBy }: ChangedResource): string[] {
  return [
    `  ${label === null ? '' : `${label} `}<${uri}>${kind === 'concept' ? '' : ` (${kind})`}`,
    ...differences.map((difference) => `      ${differenceText(difference)}`),
    ...(usedBy ? [`      used by ${usedBy.join(', ')}`] : []),
  ];
}

function changeLines(changes: Changes, lead: string, { withItems }: { withItems: boolean }): string[] {
  const lists = CHANGE_LISTS.filter((name) => name !== 'kept' || changes.kept.total > 0);
  const totals = `${lead}: ${lists.map((name) => `${number(changes[name].total)} ${name}`).join(', ')}.`;
  const details = lists.flatMap((name) => {
    const { total, items } = changes[name];
    if (!withItems || total === 0) return [];
    const more = total > CHANGES_SHOWN ? [`  and ${number(total - CHANGES_SHOWN)} more`] : [];
    return [
      `${name === 'kept' ? 'kept, because in use' : name}:`,
      ...items.slice(0, CHANGES_SHOWN).flatMap(itemLines),
      ...more,
    ];
  });
  return [totals, ...details];
}

function localWorkLines(
  { kept, total, items, clashes }: LocalWorkReport,
  { isPreview }: { isPreview: boolean },
): string[] {
  const overwritten = isPreview ? 'would be overwritten; --keep-local keeps it' : 'was overwritten';
  const withRemark = (item: ChangedResource, remark: string): string[] => {
    const [head, ...rest] = itemLines(item);
    return [`${head}: ${remark}`, ...rest];
  };
  const more = (count: number, shown: number): string[] =>
    count > shown ? [`  and ${number(count - shown)} more`] : [];
  const workLines = items.flatMap((item) => withRemark(item, `${item.action} by ${item.authors.join(', ')}`));
  const clashLines = clashes.items.flatMap((clash) =>
    withRemark(clash, `${CLASH_TEXTS[clash.reason]} (${clash.authors.join(', ')})`),
  );
  const clashLead = `${counted(clashes.total, 'clash', 'clashes')} to settle. The local side stands; - and + show what taking the file's side would do:`;
  return [
    `Local work on ${counted(total, 'resource')} ${kept ? 'is kept' : overwritten}:`,
    ...workLines,
    ...more(total, items.length),
    ...(clashes.total > 0 ? [clashLead, ...clashLines, ...more(clashes.total, clashes.items.length)] : []),
  ];
}

function resultText(report: ImportReport): string {
  const { file, project, updated, dryRun, replaced } = report;
  if (!changesAnything(report) && report.localWork)
    return `${file} brings nothing that would not overwrite local work.`;
  if (!changesAnything(report)) return `${file} is in the project "${project}" already; nothing changed.`;
  const counts = [
    counted(report.triples, 'triple'),
    counted(report.concepts, 'concept'),
    counted(report.collections, 'collection'),
    ...(report.orderedCollections > 0 ? [counted(report.orderedCollections, 'ordered collection')] : []),
    counted(report.schemes, 'scheme'),
  ].join(', ');
  if (replaced) return `${dryRun ? 'Would update' : 'Updated'} the project "${project}" from ${file}: ${counts}.`;
  const extended = updated > 0 ? ` It adds to ${counted(updated, 'existing resource')}.` : '';
  return `${dryRun ? 'Would import' : 'Imported'} ${file} into the project "${project}": ${counts}.${extended}`;
}

export function reportLines(report: ImportReport): string[] {
  const { sheets, changes, ifReplaced, replaced, dryRun } = report;
  const localWork = report.localWorkIfReplaced ?? report.localWork;
  const shownSheets = dryRun || changesAnything(report) ? sheets : [];
  return [
    ...shownSheets.flatMap(sheetLines),
    resultText(report),
    ...(replaced && changesAnything(report) ? changeLines(changes, 'Difference', { withItems: dryRun }) : []),
    ...(ifReplaced ? changeLines(ifReplaced, 'With --replace', { withItems: true }) : []),
    ...(localWork ? localWorkLines(localWork, { isPreview: dryRun }) : []),
    ...shownSheets.flatMap(readingLines),
  ];
}
