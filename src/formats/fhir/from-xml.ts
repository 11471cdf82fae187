// Turns a FHIR resource in XML into the shape that it has in JSON.

import { groupBy } from '../../model/iterables.js';
import { childrenOf, type XmlElement } from '../xml-elements.js';

/** Every value becomes text, and only a repeated element becomes a list. */
function jsonOf(element: XmlElement): unknown {
  const { name, attributes } = element;
  if (attributes.value !== undefined) return attributes.value;
  const children = childrenOf(element);
  const [only] = children;
  if (name === 'resource' && only) return resourceIn(only);
  return children.length === 0 ? undefined : fieldsOf(element);
}

function fieldsOf(element: XmlElement): Record<string, unknown> {
  const { url } = element.attributes;
  const fields = [...groupBy(childrenOf(element), ({ name }) => name)].map(([name, elements]) => {
    const values = elements.map(jsonOf);
    return [name, values.length === 1 ? values[0] : values];
  });
  return Object.fromEntries(url === undefined ? fields : [['url', url], ...fields]);
}

export function resourceIn(element: XmlElement): unknown {
  return { ...fieldsOf(element), resourceType: element.name };
}
