// Tells from a file's name and first characters whether it is RDF, and in which format.

import { CORE_PREFIXES } from '../../model/rdf/namespaces.js';
import { SourceError } from '../faults.js';
import { formatByName, type RdfFormat } from './formats.js';

/** Unlike an IRI in angle brackets, a start tag has a space in it. */
const XML_START = /^<(\?|!|[\w.:-]+\s|trix>|html>)/i;
/** JSON behind a comment or a fence is no JSON, but its reader can say so, where a table would take it for labels. */
const JSON_START = /^((\/\/|```).*[\r\n]\s*)*(\{\s*("|\}\s*$)|\[\s*(\{|"|\]\s*$))/;
const TURTLE_TERM = /<[^\s<>]*>|"""[\s\S]*?("""|$)|'''[\s\S]*?('''|$)|"(\\.|[^"\\\n])*"?|'(\\.|[^'\\\n])*'?|#.*/g;
const SNIFFED_LENGTH = 1 << 16;

/** Without rdf:RDF the root is a resource, so its namespace and its name join to the IRI of a class. */
function isResourceTag(tag: string, prefix: string | undefined): boolean {
  const declaration = prefix === undefined ? 'xmlns' : `xmlns:${prefix}`;
  const attributes = [...tag.matchAll(/\s([\w.:-]+)\s*=\s*["']([^"']*)/g)];
  const namespace = attributes.find(([, name]) => name === declaration)?.[2] ?? '';
  return namespace.endsWith('#') || Object.values(CORE_PREFIXES).includes(namespace);
}

function xmlFormat(head: string): RdfFormat {
  const [tag = '', prefix, name] =
    /<(?:([\w.-]+):)?([A-Za-z_][\w.-]*)(?=[\s>/])[^<>]*/.exec(head.replace(/<!--[\s\S]*?(-->|$)/g, '')) ?? [];
  const root = name?.toLowerCase();
  if (root === 'trix') return 'trix';
  if (root === 'html') throw new SourceError('this is a web page, not RDF; download the raw file');
  if (root === undefined || root === 'rdf' || head.includes('22-rdf-syntax-ns') || isResourceTag(tag, prefix))
    return 'rdfxml';
  throw new SourceError(`this is XML with the root <${root}>, but neither RDF/XML nor TriX`);
}

function turtleFormat(head: string): RdfFormat {
  const syntax = head.replace(TURTLE_TERM, (term) => (term.startsWith('#') ? '' : 'T'));
  if (/\s(=>?|<=|has|is\s+\S+\s+of)\s|@for(All|Some)/.test(syntax)) return 'n3';
  if (syntax.includes('{')) return 'trig';
  if (/prefix|base|[;,[]/i.test(syntax)) return 'turtle';
  return /^(\S+[ \t]+){3}[T_]\S*[ \t]*\./m.test(syntax) ? 'nquads' : 'ntriples';
}

const TURTLE_START =
  /^(@(prefix|base)\s|prefix\s+\S*:\s*<|base\s+<|graph\s+\S+\s*\{|[[{(]\s|(<[^\s<>]*>|[\w-]*:[^\s,;]*)\s*(<[^\s<>]*>|\{|\s(a|[\w-]*:\S+)\s+(<|"|[\w-]*:)))/i;

/** Whether the file is RDF rather than a table. Its name decides only where the content does not. */
export function isRdf(fileName: string, start: string): boolean {
  const head = start.trimStart().slice(0, SNIFFED_LENGTH);
  if (XML_START.test(head) || JSON_START.test(head) || formatByName(fileName) !== undefined) return true;
  const first = head.replace(/^(#.*\s*)+/, '');
  if (/\.(csv|tsv|tab)(\.gz)?$/i.test(fileName)) return /^@(prefix|base)\s+\S*\s*</.test(first);
  return first === '' || TURTLE_START.test(first);
}

/** The content decides between XML, JSON and the Turtle family, because names such as `.rdf` and `.owl` often lie. */
export function detectFormat(fileName: string, start: string): RdfFormat {
  const head = start.trimStart().slice(0, SNIFFED_LENGTH);
  const named = formatByName(fileName);
  if (XML_START.test(head)) return xmlFormat(head);
  if (JSON_START.test(head) || (named === 'jsonld' && /^[{[/`]/.test(head))) return 'jsonld';
  return named === undefined || ['rdfxml', 'jsonld', 'trix'].includes(named) ? turtleFormat(head) : named;
}
