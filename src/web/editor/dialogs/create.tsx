// Shows the dialog that adds or proposes a concept or group.

import { type ReactNode, useRef, useState } from 'react';
import type { UriPreview } from '../../../core/write/operations/new-identity.js';
import type { Properties } from '../../../model/rdf/values.js';
import { ORDERED_COLLECTION } from '../../../model/resource.js';
import { idInUri } from '../../../model/scheme-settings.js';
import { titleOf } from '../../common/names.js';
import { useApp, useConceptUrl, useLanguage, useRole, useVocabulary } from '../../ui/context.js';
import { Field } from '../../ui/parts/layout.js';
import { lookUp } from '../../ui/requests.js';
import type { DialogTask } from '../../ui/tasks.js';
import { useSaving } from '../../ui/use-saving.js';
import { Dialog } from '../parts/dialog.js';
import { Check, LongTextField, TextField } from '../parts/fields.js';
import type { Fields, FormResult } from '../parts/form.js';
import { LanguageSelect } from '../parts/language-select.js';
import { Namesakes } from '../parts/namesakes.js';
import { useNewItem } from './use-new-item.js';

function propertiesFrom(fields: Fields, lang: string | undefined): Properties {
  const given: Properties = { 'skos:prefLabel': [{ value: fields.text('label'), lang }] };
  if (fields.text('definition')) given['skos:definition'] = [{ value: fields.text('definition'), lang }];
  if (fields.text('notation')) given['skos:notation'] = [{ value: fields.text('notation') }];
  if (fields.has('ordered')) given['rdf:type'] = [{ uri: ORDERED_COLLECTION }];
  return given;
}

function shownUri(preview: UriPreview | undefined, id: string): string {
  return preview?.uri ?? preview?.pattern.replace('%s', () => idInUri(id.trim()) || '…') ?? '…';
}

export function CreateDialog({ kind, parent, after }: Extract<DialogTask, { view: 'create' }>): ReactNode {
  const { site } = useApp();
  const { id: scheme, statusWorkflow, idStrategy } = useVocabulary();
  const { save } = useSaving();
  const urlOf = useConceptUrl();
  const isCandidate = (!useRole('administrator') || statusWorkflow) && kind === 'concept';
  const [lang, setLang] = useState(useLanguage() ?? '');
  const [label, setLabel] = useState('');
  const [sibling, setSibling] = useState(after?.uri);
  const [added, setAdded] = useState<string>();
  const [typedId, setTypedId] = useState('');
  const item = useNewItem(kind, parent?.uri);
  const input = useRef<HTMLInputElement>(null);

  const submit = async (fields: Fields): Promise<FormResult> => {
    const beside = { scheme, kind, parent: parent?.uri, sibling, side: 'after' };
    // Without a place beside its sibling, it goes last.
    const place = sibling ? await lookUp<{ index: number }>(site, 'place', beside).catch(() => undefined) : undefined;
    const home = parent ? { parent: parent.uri } : { scheme };
    const { uri, inherited } = await item.current();
    // A number is given on saving, since someone else may have taken the one that was shown.
    const planned = idStrategy === 'numeric' ? inherited.uri : uri;
    const properties = { ...inherited.properties, ...propertiesFrom(fields, lang || undefined) };
    const { resources } = await save(
      {
        operations: [
          {
            op: 'create',
            kind,
            ...home,
            ...place,
            uri: fields.text('uri') || planned,
            id: fields.text('id') || undefined,
            properties,
          },
        ],
      },
      `${isCandidate ? 'Proposed' : 'Added'} “${label.trim()}”.`,
    );
    const [created] = resources;
    if (created && !fields.has('again')) return { url: urlOf(created) };
    setSibling(sibling && created?.uri);
    setAdded(label.trim());
    setLabel('');
    setTypedId('');
    item.next();
    input.current?.focus();
    return 'again';
  };

  const noun = kind === 'concept' ? 'concept' : 'group';
  const verb = isCandidate ? 'Propose' : 'Add';
  return (
    <Dialog
      title={parent ? `New ${noun} under “${titleOf(parent)}”` : `New ${kind === 'concept' ? 'top concept' : noun}`}
      label={verb}
      submit={submit}
      extra={
        <button type="submit" name="again" className="button">
          {verb} and continue
        </button>
      }
    >
      <div>
        <div className="pair uneven">
          <TextField
            label="Preferred label"
            name="label"
            ref={input}
            lang={lang}
            required
            value={label}
            onChange={({ target }) => setLabel(target.value)}
          />
          <Field label="Language">
            {(control) => <LanguageSelect {...control} empty="No language" value={lang} onChange={setLang} />}
          </Field>
        </div>
        <Namesakes text={label} lang={lang} />
      </div>
      <LongTextField label="Definition (optional)" name="definition" lang={lang} />
      {kind === 'collection' && <Check name="ordered" label="Keep its members in the order that I give them" />}
      <div className="pair">
        <TextField label="Notation (optional)" name="notation" />
        {idStrategy === 'manual' ? (
          <TextField
            label="Identifier"
            name="id"
            required
            value={typedId}
            onChange={({ target }) => setTypedId(target.value)}
          />
        ) : (
          <TextField label="URI (optional)" name="uri" placeholder="Made for you" />
        )}
      </div>
      <small className="quiet uri">
        {idStrategy === 'manual' ? 'Its URI will be' : 'Unless you give one, its URI will be'}{' '}
        {shownUri(item.shown, typedId)}
      </small>
      <output className="quiet">
        {added
          ? `“${added}” is in. Type the next.`
          : isCandidate && 'It stays a candidate until an administrator approves it.'}
      </output>
    </Dialog>
  );
}
