// Asks the server what a new concept or group will start with, so that its URI can be shown before it is saved.

import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { UriPreview } from '../../../core/write/operations/new-identity.js';
import type { CreateOperation } from '../../../model/editing/change.js';
import { useApp, useVocabulary } from '../../ui/context.js';
import { lookUp } from '../../ui/requests.js';

type Inherited = Pick<CreateOperation, 'uri' | 'properties'>;

interface NewItem extends UriPreview {
  /** What an ICD entity takes from its parent, its URI included. */
  inherited: Inherited;
}

interface NewItems {
  shown: NewItem | undefined;
  /** The item that is shown, or about to be. */
  current(): Promise<NewItem>;
  /** To be called once the item is saved. */
  next(): void;
}

export function useNewItem(kind: string, parent: string | undefined): NewItems {
  const { site } = useApp();
  const { id: scheme, project } = useVocabulary();
  const [shown, setShown] = useState<NewItem>();
  const asked = useRef<Promise<NewItem>>(undefined);
  const ask = async (): Promise<NewItem> => {
    const [preview, inherited] = await Promise.all([
      lookUp<UriPreview>(site, 'new-uri', { scheme, kind, parent }),
      parent ? lookUp<Inherited>(site, 'child', { uri: parent, project }) : Promise.resolve<Inherited>({}),
    ]);
    const item = { ...preview, uri: inherited.uri ?? preview.uri, inherited };
    setShown(item);
    return item;
  };
  const next = (): void => {
    setShown(undefined);
    asked.current = ask();
    // After a failure, saving asks again and reports it.
    asked.current.catch(() => undefined);
  };
  const start = useEffectEvent(next);
  useEffect(() => start(), []);
  return { shown, next, current: () => asked.current?.catch(ask) ?? ask() };
}
