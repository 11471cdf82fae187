// Finds the namespace that a scheme's concepts share, so that a new one can join it.

import { Tally } from '../iterables.js';
import { isBlank, namespaceOf } from '../rdf/uri.js';
import { isMadeUri } from './placement.js';

/** All before the name: after a `/` or `#`, but in a URN after a `:` and in a query after a `=`. */
function startOf(uri: string, scheme: string): string {
  const whole = uri.replace(/[/#]$/, '');
  const start = namespaceOf(whole);
  const name = whole.slice(start.length);
  if (name.includes('?') && name.includes('=')) return whole.slice(0, whole.lastIndexOf('=') + 1);
  if (start === '' || /^urn:/i.test(name)) return whole.slice(0, whole.lastIndexOf(':') + 1);
  return scheme.endsWith(':') && scheme.length > start.length && whole.startsWith(scheme) ? scheme : start;
}

/** The namespace of most of these members of the scheme. A uuid, a blank node and a bare host have none. */
export function commonNamespace(uris: string[], scheme: string): string | undefined {
  const starts = new Tally<string>();
  for (const uri of uris) if (!isBlank(uri) && !isMadeUri(uri)) starts.add(startOf(uri, scheme));
  return starts.ranked().find((start) => !start.endsWith('//'));
}
