// Shows the form that starts an empty vocabulary.

import { type ReactNode, useState } from 'react';
import type { ProjectView } from '../../../core/projects.js';
import type { Operation } from '../../../model/editing/change.js';
import { MAX_QUOTED_TITLE_LENGTH } from '../../common/limits.js';
import type { ContentOf } from '../../common/page.js';
import { ownUriRoot, vocabularyUrl } from '../../common/urls.js';
import { useApp } from '../../ui/context.js';
import { callApi } from '../../ui/requests.js';
import { LongTextField, SelectField, TextField } from '../parts/fields.js';
import { type Fields, Form, type FormResult } from '../parts/form.js';
import { LanguageField } from '../parts/language-select.js';
import { fullCodeOf, PrivateCheck, projectOptions } from '../parts/project-fields.js';

const MAX_SUGGESTED_LENGTH = 48;

/** The model's own folding needs Node, and a rougher one does for a suggestion. */
function suggestedId(name: string): string {
  const words =
    name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return words.join('-').slice(0, MAX_SUGGESTED_LENGTH);
}

export function NewVocabulary({ projects }: ContentOf<'new'>): ReactNode {
  const { site, refresh } = useApp();
  const [name, setName] = useState('');
  const [typedId, setId] = useState<string>();
  const [project, setProject] = useState('');
  const id = typedId ?? suggestedId(name);
  const ownUri = `${ownUriRoot(site)}${id || '…'}/`;

  const addProject = async (fields: Fields): Promise<string> => {
    const body = { code: id, title: name.trim(), defaultLanguage: fields.text('lang'), private: fields.has('private') };
    const code = fullCodeOf(await callApi<ProjectView>(site, 'POST', '/projects', { body }));
    // If the next step is refused, a second try goes into this project.
    await refresh();
    setProject(code);
    return code;
  };
  const submit = async (fields: Fields): Promise<FormResult> => {
    const uri = fields.text('uri') || ownUri;
    const lang = fields.text('lang');
    const description = fields.text('description');
    const properties = {
      'skos:prefLabel': [{ value: name.trim(), lang }],
      'dcterms:description': description ? [{ value: description, lang }] : [],
    };
    const operations: Operation[] = [
      { op: 'create', kind: 'scheme', uri, properties },
      { op: 'configure', uri, settings: { id } },
    ];
    const summary = `Created the vocabulary “${name.trim().slice(0, MAX_QUOTED_TITLE_LENGTH)}”`;
    const into = project || (await addProject(fields));
    await callApi(site, 'POST', '/changes', { body: { project: into, summary, operations } });
    return { url: vocabularyUrl(site, id) };
  };

  return (
    <Form className="card" label="Create the vocabulary" submit={submit}>
      <div className="pair uneven">
        <TextField label="Name" required value={name} onChange={({ target }) => setName(target.value)} />
        <LanguageField label="Language" name="lang" initial={site.lang ?? 'en'} />
      </div>
      <LongTextField label="Description (optional)" name="description" />
      <TextField
        label="Short name"
        hint="For addresses: Latin letters, digits and hyphens."
        required
        value={id}
        onChange={({ target }) => setId(target.value)}
      />
      <TextField
        label="URI (optional)"
        hint="The URIs of its concepts start with it, and never change. By default they lead to this server."
        name="uri"
        type="url"
        placeholder={ownUri}
      />
      {projects.length > 0 && (
        <SelectField
          label="Project"
          hint="The vocabularies of a project share its history and its privacy."
          value={project}
          options={projectOptions(projects, 'A new one of its own')}
          onChange={({ target }) => setProject(target.value)}
        />
      )}
      {project === '' && <PrivateCheck />}
    </Form>
  );
}
