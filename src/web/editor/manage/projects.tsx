// Lists the projects and institutions, with the dialogs that add them.

import type { ReactNode } from 'react';
import type { InstitutionView } from '../../../core/access/institutions.js';
import type { ProjectView } from '../../../core/projects.js';
import type { ContentOf } from '../../common/page.js';
import { pageUrl } from '../../common/urls.js';
import { useApp, useRole } from '../../ui/context.js';
import { Empty, Section, Table } from '../../ui/parts/layout.js';
import { Link } from '../../ui/parts/link.js';
import { Time } from '../../ui/parts/time.js';
import { callApi } from '../../ui/requests.js';
import { Dialog } from '../parts/dialog.js';
import { Check, TextField } from '../parts/fields.js';
import { changedFrom, type Fields, type FormResult } from '../parts/form.js';
import { LanguageField } from '../parts/language-select.js';
import { Opener } from '../parts/opener.js';
import { fullCodeOf, InstitutionField, PrivateCheck } from '../parts/project-fields.js';

const CODE_HINT = 'Latin letters, digits and hyphens.';

function ProjectDialog({ institutions, onClose }: { institutions: InstitutionView[]; onClose(): void }): ReactNode {
  const { site } = useApp();
  const submit = async ({ text, has }: Fields): Promise<FormResult> => {
    const body = {
      code: text('code'),
      title: text('title'),
      defaultLanguage: text('lang'),
      private: has('private'),
      institution: text('institution') || undefined,
    };
    const project = await callApi<ProjectView>(site, 'POST', '/projects', { body });
    return { url: pageUrl(site, `/projects/${fullCodeOf(project)}`) };
  };
  return (
    <Dialog title="New project" label="Add" submit={submit} onClose={onClose}>
      <TextField label="Title" name="title" required />
      <div className="pair">
        <TextField label="Code" hint={CODE_HINT} name="code" required />
        <LanguageField label="Default language" name="lang" initial="en" />
      </div>
      <InstitutionField institutions={institutions} />
      <PrivateCheck />
    </Dialog>
  );
}

function InstitutionDialog({ institution, onClose }: { institution?: InstitutionView; onClose(): void }): ReactNode {
  const { site } = useApp();
  const submit = async ({ text, has }: Fields): Promise<FormResult> => {
    const body = { code: text('code'), name: text('name'), statusWorkflow: has('statusWorkflow') };
    if (institution)
      await callApi(site, 'PATCH', `/institutions/${institution.code}`, { body: changedFrom(institution, body) });
    else await callApi(site, 'POST', '/institutions', { body });
    return undefined;
  };
  return (
    <Dialog title={institution?.name ?? 'New institution'} label="Save" submit={submit} onClose={onClose}>
      <TextField label="Name" name="name" defaultValue={institution?.name} required />
      <TextField label="Code" hint={CODE_HINT} name="code" defaultValue={institution?.code} required />
      <Check
        name="statusWorkflow"
        label="Review every new concept"
        hint="Those of administrators start as candidates too, and statuses change only in fixed steps."
        defaultChecked={institution?.statusWorkflow}
      />
    </Dialog>
  );
}

export function Projects({ projects, institutions }: ContentOf<'projects'>): ReactNode {
  const { site } = useApp();
  const isRoot = useRole('root');
  return (
    <>
      <div className="intro">
        <p>A project holds one or more vocabularies. They share its history and its privacy.</p>
        <Opener label="New project" isAdding>
          {(close) => <ProjectDialog institutions={institutions} onClose={close} />}
        </Opener>
      </div>
      {projects.length === 0 ? (
        <Empty>There is no project yet.</Empty>
      ) : (
        <Table label="Projects" columns={['Title', 'Code', 'Last changed']}>
          {projects.map((project) => (
            <tr key={project.uuid}>
              <th scope="row">
                <Link href={pageUrl(site, `/projects/${fullCodeOf(project)}`)}>{project.title}</Link>{' '}
                {project.private && <span className="badge">Private</span>}
              </th>
              <td>
                <code>{institutions.length > 1 ? fullCodeOf(project) : project.code}</code>
              </td>
              <td>
                <Time at={project.changedAt} />
              </td>
            </tr>
          ))}
        </Table>
      )}
      <Section title="Institutions">
        <ul className="listing with-actions">
          {institutions.map((institution) => (
            <li key={institution.uuid}>
              <span>
                {institution.name}{' '}
                {institution.statusWorkflow && <span className="badge">Reviews every new concept</span>}
              </span>
              <Opener label="Edit">{(close) => <InstitutionDialog institution={institution} onClose={close} />}</Opener>
            </li>
          ))}
        </ul>
        {isRoot && (
          <Opener label="New institution" isAdding>
            {(close) => <InstitutionDialog onClose={close} />}
          </Opener>
        )}
      </Section>
    </>
  );
}
