// Shows the form for a vocabulary's settings.

import type { ReactNode } from 'react';
import { ID_STRATEGIES, SIBLING_ORDERS } from '../../../model/scheme-settings.js';
import { ownUriRoot, pageUrl, vocabularyUrl } from '../../common/urls.js';
import { useApp, useVocabulary } from '../../ui/context.js';
import { Link } from '../../ui/parts/link.js';
import { useSaving } from '../../ui/use-saving.js';
import { Check, SelectField, TextField } from '../parts/fields.js';
import { changedFrom, type Fields, Form, type FormResult } from '../parts/form.js';

export function Settings(): ReactNode {
  const { site } = useApp();
  const vocabulary = useVocabulary();
  const { uri, id, project, order, notationOrder, readOnly, hidden, uriPattern, idStrategy } = vocabulary;
  const { save } = useSaving();
  const submit = async (fields: Fields): Promise<FormResult> => {
    const settings = {
      id: fields.text('id'),
      order: SIBLING_ORDERS.find((each) => each === fields.text('order')) ?? order,
      notationOrder: fields.text('notationOrder') === 'decimal' ? ('decimal' as const) : ('natural' as const),
      idStrategy: ID_STRATEGIES.find((each) => each === fields.text('idStrategy')) ?? null,
      readOnly: fields.has('readOnly'),
      hidden: fields.has('hidden'),
      uriPattern: fields.text('uriPattern') || null,
    };
    await save(
      { operations: [{ op: 'configure', uri, settings: changedFrom(vocabulary, settings) }] },
      'Saved the settings.',
    );
    return { url: vocabularyUrl(site, settings.id, 'settings') };
  };
  return (
    <>
      <Form
        key={[id, order, notationOrder, readOnly, hidden, uriPattern, idStrategy].join()}
        className="card"
        label="Save"
        submit={submit}
      >
        <TextField
          label="Short name"
          hint="It stands in the addresses of pages and APIs, so changing it breaks links to them."
          name="id"
          defaultValue={id}
          required
        />
        <div className="pair">
          <SelectField
            label="Order of siblings"
            name="order"
            defaultValue={order}
            options={[
              ['label', 'By label'],
              ['notation', 'By notation'],
              ['position', 'By hand'],
            ]}
          />
          <SelectField
            label="Order of notations"
            name="notationOrder"
            defaultValue={notationOrder}
            options={[
              ['natural', 'As numbers: 7.2, 7.9, 7.15'],
              ['decimal', 'As decimals: 7.15, 7.2, 7.9'],
            ]}
          />
        </div>
        <SelectField
          label="Identifiers of new concepts"
          name="idStrategy"
          defaultValue={idStrategy ?? ''}
          options={[
            ['', 'As each API usually makes them'],
            ['uuid', 'Random (UUID)'],
            ['numeric', 'The next free number'],
            ['manual', 'Given by whoever adds them'],
          ]}
        />
        <TextField
          label="Pattern for new URIs"
          hint="%s stands for a new identifier. If this is empty, they go under the vocabulary’s URI."
          name="uriPattern"
          defaultValue={uriPattern ?? ''}
          placeholder={`${ownUriRoot(site)}${id}/%s`}
        />
        <Check
          name="readOnly"
          label="Read-only"
          hint="Nobody can edit it. Files can still be imported."
          defaultChecked={readOnly}
        />
        <Check
          name="hidden"
          label="Leave it off the home page"
          hint="Its address, search and the APIs still lead to it."
          defaultChecked={hidden}
        />
      </Form>
      <p className="quiet aside">
        The default language, and who may read it, are settings of{' '}
        <Link href={pageUrl(site, `/projects/${project}`)}>its project</Link>.
      </p>
    </>
  );
}
