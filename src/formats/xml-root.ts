// Finds the root element in the start of a text, if that is XML.

export interface XmlRoot {
  /** Without its prefix. */
  name: string;
  /** `''` if it has none. */
  namespace: string;
  /** As written. */
  attributes: string;
}

/** Declarations, comments and the document type, which may hold declarations in brackets. */
const PROLOGUE = /\s*(<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(\[.*?\]\s*)?>)/isy;
const START_TAG = /\s*<(?:([\p{L}_][\p{L}\d_.-]*):)?([\p{L}_][\p{L}\d_.-]*)(\s[^<>]*|\/)?>/uy;

/** A bare `<a>` may also be an IRI of Turtle, so it counts only if some element is closed. */
function closesAnElement(head: string): boolean {
  const closed = /<\/([^\s<>/]+)>/.exec(head)?.[1];
  return closed !== undefined && (head.includes(`<${closed}>`) || head.includes(`<${closed} `));
}

export function xmlRootOf(head: string): XmlRoot | undefined {
  let start = 0;
  PROLOGUE.lastIndex = 0;
  while (PROLOGUE.test(head)) start = PROLOGUE.lastIndex;
  START_TAG.lastIndex = start;
  const [, prefix, name, attributes = ''] = START_TAG.exec(head) ?? [];
  const isMarked = start > 0 || attributes === '/' || attributes.includes('=');
  if (name === undefined || !(isMarked || closesAnElement(head))) return undefined;
  const declarations = [...attributes.matchAll(/\sxmlns(?::([^\s=]+))?\s*=\s*["']([^"']*)/g)];
  return { name, attributes, namespace: declarations.find(([, declared]) => declared === prefix)?.[2] ?? '' };
}
