// Writes the card that a client shows beside the suggestion under the pointer.

import escapeHtml from 'escape-html';
import { notFound } from '../../model/errors.js';
import { propertyIri } from '../../model/rdf/namespaces.js';
import { PROPERTIES, propertyOf } from './extension.js';
import { cardOf, previewOf } from './preview.js';
import { conceptsAt, type Service, typeOf } from './service.js';

type Flyout = (service: Service, id: string, pageUrl: string) => Promise<string>;

export const FLYOUTS: Record<'entity' | 'type' | 'property', Flyout> = {
  async entity(service, id, pageUrl): Promise<string> {
    const concept = (await conceptsAt(service, [id])).get(id);
    if (concept === undefined) throw notFound(`There is no concept ${id}`);
    return (await previewOf(service, concept, pageUrl)).html;
  },
  async type(service, id): Promise<string> {
    const scheme = service.schemes.find(({ uri }) => uri === id);
    if (!scheme) throw notFound(`There is no scheme ${id}`);
    return cardOf(escapeHtml(typeOf(service, scheme).name), [escapeHtml(id)]);
  },
  async property(_service, id): Promise<string> {
    const property = PROPERTIES.find((each) => each.id === propertyOf(id));
    if (!property) throw notFound(`There is no property ${id}`);
    return cardOf(escapeHtml(property.name), [escapeHtml(propertyIri(property.id))]);
  },
};
