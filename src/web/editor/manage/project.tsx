// Shows the page on which a project is edited, downloaded or erased.

import type { ReactNode } from 'react';
import type { ProjectView } from '../../../core/projects.js';
import { invalid } from '../../../model/errors.js';
import type { ContentOf } from '../../common/page.js';
import { pageUrl, vocabularyUrl, withQuery } from '../../common/urls.js';
import { useApp, useRole } from '../../ui/context.js';
import { Icon } from '../../ui/parts/icon.js';
import { Section } from '../../ui/parts/layout.js';
import { Link } from '../../ui/parts/link.js';
import { Plain } from '../../ui/parts/text.js';
import { callApi } from '../../ui/requests.js';
import { Dialog } from '../parts/dialog.js';
import { LongTextField, TextField } from '../parts/fields.js';
import { changedFrom, type Fields, Form, type FormResult } from '../parts/form.js';
import { LanguageField } from '../parts/language-select.js';
import { Opener } from '../parts/opener.js';
import { fullCodeOf, PrivateCheck } from '../parts/project-fields.js';

function EraseDialog({ project, onClose }: { project: ProjectView; onClose(): void }): ReactNode {
  const { site, notify } = useApp();
  const submit = async (fields: Fields): Promise<FormResult> => {
    if (fields.text('code') !== project.code) throw invalid(`The code is “${project.code}”.`);
    await callApi(site, 'DELETE', `/projects/${fullCodeOf(project)}`);
    notify({ text: `Erased “${project.title}”.` });
    return { url: pageUrl(site, '/projects') };
  };
  return (
    <Dialog
      title={`Erase “${project.title}”`}
      label="Erase for good"
      isDangerous
      isDirty={false}
      submit={submit}
      onClose={onClose}
    >
      <p>Its vocabularies, history and comments go. This cannot be undone.</p>
      <TextField label={`To confirm, type “${project.code}”`} name="code" required />
    </Dialog>
  );
}

export function Project({ project, schemes }: ContentOf<'project'>): ReactNode {
  const { site, notify } = useApp();
  const isRoot = useRole('root');
  const code = fullCodeOf(project);
  const submit = async ({ text, has }: Fields): Promise<FormResult> => {
    const body = {
      title: text('title'),
      description: text('description'),
      defaultLanguage: text('lang'),
      private: has('private'),
    };
    await callApi(site, 'PATCH', `/projects/${code}`, { body: changedFrom(project, body) });
    notify({ text: 'Saved the project.' });
    return undefined;
  };
  return (
    <>
      <Form
        key={[project.title, project.description, project.defaultLanguage, project.private].join()}
        className="card"
        label="Save"
        submit={submit}
      >
        <div className="pair uneven">
          <TextField label="Title" name="title" defaultValue={project.title} required />
          <LanguageField label="Default language" name="lang" initial={project.defaultLanguage} />
        </div>
        <LongTextField label="Description" name="description" defaultValue={project.description} />
        <PrivateCheck defaultChecked={project.private} />
      </Form>
      <Section title="Vocabularies">
        {schemes.length === 0 && <p className="quiet">It has none yet.</p>}
        <ul className="values">
          {schemes.map(({ id, label }) => (
            <li key={id}>
              <Link href={vocabularyUrl(site, id)}>
                <Plain text={label} />
              </Link>
            </li>
          ))}
        </ul>
        <div className="actions aside">
          <Link className="button" href={pageUrl(site, '/import', { project: code })}>
            <Icon name="upload" /> Import a file
          </Link>
          <a
            className="button"
            download
            href={withQuery(`${site.basePath}/api/v1/export`, { project: code, format: 'trig' })}
          >
            <Icon name="download" /> Download everything
          </a>
        </div>
      </Section>
      {isRoot && (
        <Section title="Erase">
          <div className="intro">
            <p>Erasing removes the project with all that it holds, for good.</p>
            <Opener label="Erase the project…">{(close) => <EraseDialog project={project} onClose={close} />}</Opener>
          </div>
        </Section>
      )}
    </>
  );
}
