// Reads a table as an import would, and gives what it says as short lines.
import writeExcelFile from 'write-excel-file/node';
import { readFile } from '../../src/formats/read.js';
import { scratchFile } from '../support/places.js';

const short = (iri) => iri.replace(/^x:|^.*[#/](?=.)/, '');

/** `says` has a line per statement, apart from those that every sheet gives. */
export async function read(content, { name = 'v.csv', ...options } = {}) {
  const found = { says: [], warnings: [], sheets: [], schemes: [] };
  const sink = {
    statement(subject, predicate, value) {
      const text = 'uri' in value ? `<${short(value.uri)}>` : `${value.value}${value.lang ? `@${value.lang}` : ''}`;
      if (text === '<ConceptScheme>') found.schemes.push(subject);
      else if (!/^(inScheme|title)$/.test(short(predicate)) && text !== '<Concept>')
        found.says.push(`${short(subject)} ${short(predicate)} ${text}`);
    },
    warn: (code) => found.warnings.push(code),
    sheet: (report) => found.sheets.push(report),
    prefix: () => undefined,
    hint: () => undefined,
    covers: () => undefined,
  };
  const file = { path: scratchFile('input', content), name };
  await readFile(file, sink, { fileName: name, base: 'x:', ...options }, () => undefined);
  return { ...found, says: [...new Set(found.says)].sort(), layout: found.sheets[0]?.layout };
}

export const parentsIn = ({ says }) =>
  says.filter((line) => line.includes(' broader ')).map((line) => line.replace(/broader <(.*)>/, '$1'));
export const workbook = (...content) => writeExcelFile(...content).toBuffer();

/** The tree by its labels, as in `A(B(C D)) E`. */
export function treeIn({ says }) {
  const pairs = (property) =>
    says.map((line) => new RegExp(`^(\\S*) ${property} <?(.*?)(>|@[\\w-]+)?$`).exec(line)).filter(Boolean);
  const labels = new Map(pairs('prefLabel').map(([, name, label]) => [name, label]));
  const links = [
    ...pairs('broader').map(([, child, parent]) => [child, parent]),
    ...pairs('narrower').map(([, parent, child]) => [child, parent]),
  ];
  const draw = (names) =>
    [...new Set(names)]
      .map((name) => {
        const below = draw(links.filter(([, parent]) => parent === name).map(([child]) => child));
        return below ? `${labels.get(name)}(${below})` : labels.get(name);
      })
      .sort()
      .join(' ');
  return draw([...labels.keys()].filter((name) => !links.some(([child]) => child === name)));
}
