// Reads the sheets of an OpenDocument spreadsheet (.ods, or .fods without the zip) into grids, a row at a time.

import { Duration } from 'luxon';
import { SourceError } from '../../faults.js';
import type { SourceFile } from '../../source.js';
import { childrenOf, localName, readElements, type XmlElement } from '../../xml-elements.js';
import type { Archive } from '../../zip.js';
import { isFormulaError } from './formula-guard.js';
import { type Grid, MAX_COLUMNS } from './grid.js';
import { type Sheet, textCell, textOfPart, Workbook, type WorkbookOptions } from './workbook.js';

const CONTENT = 'content.xml';
/** One press of "Increase indent" in LibreOffice. */
const POINTS_PER_INDENT = 10;
const POINTS_PER_UNIT = new Map(Object.entries({ pt: 1, in: 72, cm: 72 / 2.54, mm: 72 / 25.4 }));
const MAX_SPACES = 1000;
/** LibreOffice stores a formula's error in the language of its user. */
const TRANSLATED_ERROR = /^(#[\p{Lu}¡¿/0.]+[!?]|#N\/?[A-Z]|\p{L}+ ?:5\d\d)$/u;

/** Programs agree on the names of attributes, but need not on their prefixes. */
function attribute({ attributes }: XmlElement, name: string): string | undefined {
  for (const key in attributes) if (localName(key) === name) return attributes[key];
  return undefined;
}

function countOf(element: XmlElement, name: string): number {
  return Math.max(1, Math.floor(Number(attribute(element, name))) || 1);
}

function hasFormula(cell: XmlElement): boolean {
  return attribute(cell, 'formula') !== undefined;
}

function indentOf(style: XmlElement): number {
  const [paragraph] = childrenOf(style, 'paragraph-properties');
  const [, size, unit = ''] = /^([\d.]+)(\w+)$/.exec((paragraph && attribute(paragraph, 'margin-left')) ?? '') ?? [];
  return Math.round((Number(size) * (POINTS_PER_UNIT.get(unit) ?? 0)) / POINTS_PER_INDENT) || 0;
}

function inlineText(part: XmlElement | string): string {
  if (typeof part === 'string') return part;
  if (part.name === 's') return ' '.repeat(Math.min(countOf(part, 'c'), MAX_SPACES));
  if (part.name === 'tab') return '\t';
  if (part.name === 'line-break') return '\n';
  // These are comments, and the pronunciation of Japanese text.
  return part.name === 'annotation' || part.name === 'ruby-text' ? '' : part.content.map(inlineText).join('');
}

function shownTime(value: string): string | undefined {
  const duration = Duration.fromISO(value);
  return duration.isValid ? duration.toFormat('hh:mm:ss') : undefined;
}

/** The text as the sheet shows it, with dates and times in ISO 8601. Undefined if the cell has no value. */
function shownCell(cell: XmlElement, indent: number): string | undefined {
  const paragraphs = childrenOf(cell, 'p');
  const shown = paragraphs.length > 0 ? paragraphs.map(inlineText).join('\n') : undefined;
  const type = attribute(cell, 'value-type');
  if (type === 'date') return attribute(cell, 'date-value')?.replace(/T00:00:00$/, '') ?? shown;
  if (type === 'time') return shownTime(attribute(cell, 'time-value') ?? '') ?? shown;
  if (type === 'boolean') return attribute(cell, 'boolean-value') ?? shown;
  if (type !== undefined && type !== 'string') return shown ?? attribute(cell, 'value');
  const text = shown ?? attribute(cell, 'string-value');
  // Only a formula can have failed.
  return text === undefined || hasFormula(cell) ? text : textCell(text, indent);
}

class Spreadsheet {
  private readonly workbook: Workbook;
  private readonly hiddenStyles: Set<string | undefined> = new Set();
  private readonly indents: Map<string | undefined, number> = new Map();
  private sheet: Sheet | undefined;
  private columnStyles: (string | undefined)[] = [];
  private row = 1;

  constructor(workbook: Workbook) {
    this.workbook = workbook;
  }

  wants(element: XmlElement): boolean {
    if (element.name === 'table') {
      const isHidden = this.hiddenStyles.has(attribute(element, 'style-name'));
      this.sheet = this.workbook.sheet(attribute(element, 'name') ?? '', { isHidden });
      this.columnStyles = [];
      this.row = 1;
    }
    // Charts and links to other files hold tables that are no sheets. Taking them whole keeps those out.
    return ['style', 'table-column', 'table-row', 'shapes', 'dde-links'].includes(element.name);
  }

  take(element: XmlElement): void {
    if (element.name === 'style') this.takeStyle(element);
    if (element.name === 'table-column') this.takeColumn(element);
    if (element.name === 'table-row' && this.sheet) this.takeRow(element, this.sheet);
  }

  private takeStyle(style: XmlElement): void {
    const name = attribute(style, 'name') ?? '';
    this.indents.set(name, indentOf(style));
    if (childrenOf(style, 'table-properties').some((table) => attribute(table, 'display') === 'false'))
      this.hiddenStyles.add(name);
  }

  private takeColumn(column: XmlElement): void {
    const end = Math.min(this.columnStyles.length + countOf(column, 'number-columns-repeated'), MAX_COLUMNS);
    const style = attribute(column, 'default-cell-style-name');
    while (this.columnStyles.length < end) this.columnStyles.push(style);
  }

  private takeRow(row: XmlElement, sheet: Sheet): void {
    const height = countOf(row, 'number-rows-repeated');
    let column = 0;
    for (const cell of childrenOf(row)) {
      if (cell.name === 'table-cell') this.takeCell(cell, sheet, column, height);
      if (cell.name.endsWith('table-cell')) column += countOf(cell, 'number-columns-repeated');
    }
    this.row += height;
  }

  /** Equal neighbours are written once, with a count. Empty ones fill the sheet to its edge, and cost nothing here. */
  private takeCell(cell: XmlElement, sheet: Sheet, first: number, height: number): void {
    const style = attribute(cell, 'style-name') ?? this.columnStyles[first];
    const text = shownCell(cell, this.indents.get(style) ?? 0);
    if (text === undefined && hasFormula(cell)) sheet.putUncalculated(this.row, first);
    if (!text?.trim()) return;
    if (hasFormula(cell) && TRANSLATED_ERROR.test(text) && !isFormulaError(text)) {
      sheet.putFailed(this.row, first, text);
      return;
    }
    const end = first + countOf(cell, 'number-columns-repeated');
    for (let down = 0; down < height; down++)
      for (let column = first; column < end; column++) sheet.put(this.row + down, column, text);
    sheet.merge(first, this.row, this.row + countOf(cell, 'number-rows-spanned') - 1);
  }
}

export async function readFlatOds(
  text: AsyncIterable<string>,
  file: SourceFile,
  options: WorkbookOptions,
): Promise<Grid[]> {
  const workbook = new Workbook(file, options);
  await readElements(text, new Spreadsheet(workbook));
  return workbook.grids();
}

export async function readOds(archive: Archive, file: SourceFile, options: WorkbookOptions): Promise<Grid[]> {
  const manifest = await archive.startOf('META-INF/manifest.xml');
  if (manifest.includes('encryption-data'))
    throw new SourceError('this OpenDocument spreadsheet has a password; save a copy without one');
  try {
    return await readFlatOds(textOfPart(archive, CONTENT), file, options);
  } catch (error) {
    const isInXml = error instanceof SourceError && (error.line !== undefined || !archive.find(CONTENT));
    throw isInXml ? new SourceError(`the workbook is damaged (${CONTENT}: ${error.message})`) : error;
  }
}
