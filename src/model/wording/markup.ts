// Takes apart the HTML or XML of a note: the element that carries its language, its tags, and the text between them.
// Nothing here makes markup safe for a page; that is for `core/read/harmless-markup.ts` and the pages.

export interface Tag {
  /** As it is written. */
  source: string;
  /** In lower case. A comment has none. */
  name: string;
  attributes: string;
  role: 'start' | 'end' | 'empty';
}

/** No part of a tag may hold `<`, so that a failed match stops there and the work stays linear. */
const TAG = /<!--[\s\S]*?(?:-->|$)|<(\/?)([a-z][\w:.-]*)(\s(?:"[^"<]*"|'[^'<]*'|[^<>"'])*|\/)?>/gi;
const ATTRIBUTE = /([^\s"'=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'=`]+)))?/g;
const ENTITY = /&(?:[a-z][a-z0-9]{1,31}|#\d{1,7}|#x[0-9a-f]{1,6});/i;
const TO_ESCAPE = new RegExp(`${ENTITY.source}|[&<>]`, 'gi');
const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
const NOT_XML = /<|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)/;

const VOID_ELEMENTS = new Set(['br', 'hr', 'img', 'wbr']);
export const INLINE_ELEMENTS: ReadonlySet<string> = new Set(
  'a abbr b cite code del dfn em i ins mark q s small span strong sub sup u var wbr'.split(' '),
);
export const FORMATTING_ELEMENTS: ReadonlySet<string> = new Set([
  ...INLINE_ELEMENTS,
  ...'blockquote br dd div dl dt h1 h2 h3 h4 h5 h6 hr li ol p pre table tbody td th thead tr ul'.split(' '),
]);
/** What is inside these is code, and no part of what a note says. */
const CODE_ELEMENTS = new Set(['script', 'style']);
const WRAPPING_ELEMENTS = new Set(['div', 'span', 'p']);
const HARMLESS_ATTRIBUTES = new Set(['title', 'lang', 'xml:lang', 'dir']);
/** A known scheme, or a relative address in which no entity can hide one. */
export const HARMLESS_ADDRESS: RegExp = /^(?:(?:https?|ftp|mailto|tel):|[^:&/?#]*(?:[/?#]|$))/i;
const LANGUAGE_TAG = /^[a-z]{1,8}(?:-[a-z0-9]{1,8}){0,7}$/i;

function tagOf([source, slash, written = '', attributes = '']: RegExpExecArray): Tag {
  const name = written.toLowerCase();
  if (slash) return { source, name, attributes, role: 'end' };
  const isEmpty = name === '' || VOID_ELEMENTS.has(name) || /(?:^|[\s"'])\/$/.test(attributes.slice(-2));
  return { source, name, attributes, role: isEmpty ? 'empty' : 'start' };
}

/** The tags and the text between them. Joined, they give the markup back. */
export function partsOf(markup: string): (Tag | string)[] {
  const parts: (Tag | string)[] = [];
  let end = 0;
  for (const match of markup.matchAll(TAG)) {
    if (match.index > end) parts.push(markup.slice(end, match.index));
    parts.push(tagOf(match));
    end = match.index + match[0].length;
  }
  if (end < markup.length) parts.push(markup.slice(end));
  return parts;
}

function tagsOf(markup: string): Tag[] {
  return partsOf(markup).filter((part) => typeof part !== 'string');
}

/** Like `partsOf`, without scripts and styles. A start tag that is never closed hides nothing. */
export function contentOf(markup: string): (Tag | string)[] {
  const parts: (Tag | string)[] = [];
  let code: { name: string; start: number } | undefined;
  for (const part of partsOf(markup)) {
    parts.push(part);
    if (typeof part === 'string' || !CODE_ELEMENTS.has(part.name)) continue;
    if (part.role === 'start') code ??= { name: part.name, start: parts.length - 1 };
    else if (part.name === code?.name) {
      parts.length = code.start;
      code = undefined;
    }
  }
  return parts;
}

export function attributesOf({ attributes }: Tag): { source: string; name: string; value: string }[] {
  return [...attributes.matchAll(ATTRIBUTE)].map(([source, name = '', ...values]) => ({
    source,
    name: name.toLowerCase(),
    value: values.find((value) => value !== undefined) ?? '',
  }));
}

/** The element around a whole note that carries its language, since a literal with a datatype can have none. */
export interface Wrapper {
  start: string;
  lang: string;
  content: string;
  end: string;
}

/** Whether the element that the first tag starts ends before the last tag, as in `<p>a</p><p>b</p>`. */
function endsEarly(tags: Tag[]): boolean {
  let depth = 0;
  let hasEnded = false;
  for (const { role } of tags) {
    if (role === 'start' && hasEnded) return true;
    if (role === 'start') depth++;
    if (role === 'end') depth--;
    hasEnded ||= depth === 0;
  }
  return false;
}

export function wrapperOf(markup: string): Wrapper | undefined {
  const text = markup.trim();
  if (!text.startsWith('<') || !text.endsWith('>')) return undefined;
  const tags = tagsOf(text);
  const [first] = tags;
  const last = tags.at(-1);
  if (first?.role !== 'start' || last?.role !== 'end' || last.name !== first.name) return undefined;
  if (!WRAPPING_ELEMENTS.has(first.name) || !text.startsWith(first.source) || !text.endsWith(last.source))
    return undefined;
  const lang = attributesOf(first).find(({ name }) => name === 'xml:lang' || name === 'lang')?.value ?? '';
  if (!LANGUAGE_TAG.test(lang) || endsEarly(tags.filter(({ name }) => name === first.name))) return undefined;
  return { start: first.source, lang, content: text.slice(first.source.length, -last.source.length), end: last.source };
}

/** Whether the text has one of the elements with both of its tags, which prose hardly ever has by chance. */
export function hasElement(text: string, names?: ReadonlySet<string>): boolean {
  const started = new Set<string>();
  for (const { name, role } of tagsOf(text)) {
    if (names && !names.has(name)) continue;
    if (role === 'start') started.add(name);
    else if (role === 'end' ? started.has(name) : name !== '') return true;
  }
  return false;
}

export function hasEntity(text: string): boolean {
  return ENTITY.test(text);
}

function escaped(text: string): string {
  return text.replace(TO_ESCAPE, (found) => ESCAPES[found] ?? found);
}

function harmlessTag(tag: Tag): string {
  if (tag.role === 'end') return `</${tag.name}>`;
  const kept = attributesOf(tag).filter(
    ({ name, value }) => HARMLESS_ATTRIBUTES.has(name) || (name === 'href' && HARMLESS_ADDRESS.test(value)),
  );
  // Without quotes, a value could run on into the next attribute.
  const written = kept.map(({ source, name, value }) => (/["']$/.test(source) ? ` ${source}` : ` ${name}="${value}"`));
  const slash = /\s?\/$/.exec(tag.attributes.slice(-2))?.[0] ?? '';
  return `<${tag.name}${written.join('')}${tag.role === 'empty' ? slash : ''}>`;
}

/**
 * Makes sound markup of what someone has typed. Formatting stays, and so does every tag of the `earlier` version.
 * Scripts and attributes that could run one go. Whatever else looks like a tag was meant as text, and is escaped.
 */
export function tidyMarkup(typed: string, earlier = ''): string {
  const known = new Set(tagsOf(earlier).map(({ source }) => source));
  const open = new Map<string, number>();
  const written = (tag: Tag): string => {
    const isKnown = known.has(tag.source);
    if (!isKnown && !FORMATTING_ELEMENTS.has(tag.name)) return escaped(tag.source);
    const count = open.get(tag.name) ?? 0;
    // A stray end tag could close the element that carries the language.
    if (tag.role === 'end' && count === 0) return escaped(tag.source);
    if (tag.role !== 'empty') open.set(tag.name, tag.role === 'start' ? count + 1 : count - 1);
    return isKnown ? tag.source : harmlessTag(tag);
  };
  return contentOf(typed)
    .map((part) => (typeof part === 'string' ? escaped(part) : written(part)))
    .join('');
}

/** Whether the tags nest, and the text between them is XML. */
export function isWellFormed(markup: string): boolean {
  const open: string[] = [];
  for (const part of partsOf(markup)) {
    if (typeof part === 'string') {
      if (NOT_XML.test(part)) return false;
    } else if (part.role === 'end') {
      if (open.pop() !== part.name) return false;
    } else if (part.name !== '' && !part.source.endsWith('/>')) open.push(part.name);
  }
  return open.length === 0;
}
