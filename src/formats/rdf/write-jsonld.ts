// Writes JSON-LD, one description at a time.

import { type Prefixes, propertyIri } from '../../model/rdf/namespaces.js';
import type { Properties, Value } from '../../model/rdf/values.js';
import { type Serialiser, shortener } from './serialiser.js';

type Json = Record<string, unknown>;

export function jsonLdSerialiser(prefixes: Prefixes): Serialiser {
  // JSON-LD has no empty prefix, and takes a term as a prefix only if it ends in a separator.
  const context = Object.fromEntries(
    Object.entries(prefixes).filter(([name, namespace]) => name !== '' && /[/#]$/.test(namespace)),
  );
  const shorten = shortener(context, /^[\w.%-]+$/);
  /** Prefixes that the current description must do without, because one of its IRIs starts like them. */
  let shadowed = new Set<string>();
  const name = (iri: string): string => {
    const scheme = iri.slice(0, iri.indexOf(':'));
    if (Object.hasOwn(context, scheme) && !iri.startsWith('//', scheme.length + 1)) shadowed.add(scheme);
    return shadowed.size === 0 ? (shorten(iri) ?? iri) : iri;
  };
  const item = (value: Value): unknown => {
    if ('uri' in value) return { '@id': name(value.uri) };
    if ('list' in value) return { '@list': value.list.map(item) };
    if ('properties' in value) return members(value.properties);
    if (value.lang) return { '@value': value.value, '@language': value.lang };
    return value.datatype ? { '@value': value.value, '@type': name(value.datatype) } : value.value;
  };
  const members = (properties: Properties): Json =>
    Object.fromEntries(
      Object.entries(properties).map(([property, values]) => {
        const types = property === 'rdf:type' ? values.filter((value) => 'uri' in value) : [];
        return types.length === values.length
          ? ['@type', types.map(({ uri }) => name(uri))]
          : [name(propertyIri(property)), values.map(item)];
      }),
    );
  let separator = '';
  return {
    start: `{\n"@context": ${JSON.stringify(context, null, 2)},\n"@graph": [`,
    describe({ uri, properties }, graph): string {
      const build = (): Json => {
        const node = { '@id': name(uri), ...members(properties) };
        return graph === '' ? node : { '@id': name(graph), '@graph': [node] };
      };
      shadowed = new Set();
      const node = build();
      const text = `${separator}\n${JSON.stringify(shadowed.size === 0 ? node : { '@context': null, ...build() })}`;
      separator = ',';
      return text;
    },
    end: () => '\n]\n}\n',
  };
}
