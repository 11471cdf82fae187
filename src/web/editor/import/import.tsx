import { type ReactNode, useState } from 'react';
import type { ProjectView } from '../../../core/projects.js';
import type { SchemeView } from '../../../core/read/schemes.js';
import type { ContentOf } from '../../common/page.js';
import { pageUrl, vocabularyUrl } from '../../common/urls.js';
import { useApp } from '../../ui/context.js';
import { callApi } from '../../ui/requests.js';
import { Form, type Outcome } from '../parts/form.js';
import { DropZone } from './drop-zone.js';
import { ProgressBar } from './progress.js';
import { Contents, Warnings } from './report.js';
import { type Progress, upload } from './upload.js';
import { usePreview } from './use-preview.js';

function Chosen({ file, project }: { file: File; projects: ProjectView[]; project?: string }): ReactNode {
  const { site } = useApp();
  const { report, progress } = usePreview(file, { project });
  const [running, setRunning] = useState<Progress>();
  const submit = async (): Promise<Outcome> => {
    const done = await upload(site, file, { project }, setRunning);
    const {
      items: [first],
    } = await callApi<{ items: SchemeView[] }>(site, 'GET', '/schemes', { query: { project: done.project } });
    return { url: first ? vocabularyUrl(site, first.id) : pageUrl(site, '/') };
  };
  if (progress) return <ProgressBar {...progress} isTrial />;
  return (
    report && (
      <Form label="Import" submit={submit}>
        <Contents {...report} />
        <Warnings {...report} />
        {running && <ProgressBar {...running} />}
      </Form>
    )
  );
}

export function Import({ projects, project }: ContentOf<'import'>): ReactNode {
  const [{ file, round }, choose] = useState<{ file?: File; round: number }>({ round: 0 });
  return (
    <div className="stack">
      <DropZone file={file} onFile={(chosen) => choose({ file: chosen, round: round + 1 })} />
      {file && <Chosen key={round} file={file} projects={projects} project={project} />}
    </div>
  );
}
