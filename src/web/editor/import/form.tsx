// Previews the import of a chosen file, takes its options, and runs it.

import { type ReactNode, useState } from 'react';
import type { ProjectView } from '../../../core/projects.js';
import { invalid } from '../../../model/errors.js';
import { type ImportReport, isWorthStoring } from '../../../model/import/report.js';
import { counted } from '../../../model/text/plurals.js';
import type { Site } from '../../common/page.js';
import { pageUrl, type UrlQuery, vocabularyUrl } from '../../common/urls.js';
import { useApp } from '../../ui/context.js';
import { Trouble } from '../../ui/parts/layout.js';
import { callApi } from '../../ui/requests.js';
import { type Fields, Form, type FormResult } from '../parts/form.js';
import { fullCodeOf } from '../parts/project-fields.js';
import { Destination, type Plan } from './destination.js';
import { Outcome, outcomeInBrief } from './outcome.js';
import { ProgressBar } from './progress.js';
import { ReadingOptions } from './reading-options.js';
import { Contents, Warnings } from './report.js';
import { Sheets } from './sheets.js';
import { type Progress, upload } from './upload.js';
import { type Preview, usePreview } from './use-preview.js';

interface FileSectionProps extends Pick<Preview, 'report' | 'problem'> {
  reading: UrlQuery;
  columns: Record<string, string>;
  onReading(options: UrlQuery): void;
  onColumns(columns: Record<string, string>): void;
}

/** What the trial found in the file, and the options for reading it otherwise. */
function FileSection({ report, problem, reading, columns, onReading, onColumns }: FileSectionProps): ReactNode {
  return (
    <section className="card stack">
      <h2>{report ? 'What the file holds' : 'How to read the file'}</h2>
      {report && !problem && <Contents {...report} />}
      {report && (
        <Sheets
          sheets={report.sheets}
          chosen={columns}
          onChoose={(name, choice) => onColumns({ ...columns, [name]: choice })}
        />
      )}
      {report && !problem && <Warnings warnings={report.warnings} />}
      <ReadingOptions options={reading} isOpen={!report} isTable={report?.sheets.length !== 0} onChange={onReading} />
    </section>
  );
}

/** An import that met work done here ends on its report. */
function pageAfter(site: Site, { change, localWork, intoSchemes: [first] }: ImportReport, project: string): string {
  if (localWork && change !== null) return pageUrl(site, `/imports/${change}`);
  return first ? vocabularyUrl(site, first.id) : pageUrl(site, `/projects/${project}`);
}

function sparesUnlessForced({ changes, warnings }: ImportReport): boolean {
  return changes.kept.total > 0 || warnings.some(({ code }) => code === 'missing-scheme');
}

export function ImportForm({
  file,
  projects,
  project,
}: {
  file: File;
  projects: ProjectView[];
  project?: string;
}): ReactNode {
  const { site, notify } = useApp();
  const [plan, setPlan] = useState<Plan>({ project, replace: project !== undefined, keepLocal: true });
  const [reading, setReading] = useState<UrlQuery>({});
  const [columns, setColumns] = useState<Record<string, string>>({});
  const [running, setRunning] = useState<Progress>();
  const [prepared, setPrepared] = useState<string>();
  const options = { ...plan, ...reading, column: Object.entries(columns).map(([name, choice]) => `${name}=${choice}`) };
  const { report, progress, problem } = usePreview(file, options);
  const code = plan.project ?? report?.project;
  const target =
    projects.find((each) => [fullCodeOf(each), each.name].includes(code ?? '')) ??
    projects.find((each) => each.code === code);

  /** A private project must be there before the data is. */
  const addProject = async ({ text, has }: Fields): Promise<string> => {
    if (projects.some((each) => each.code === text('code')))
      throw invalid(`There is a project “${text('code')}” already. Choose it, or another code.`);
    if (has('private') && prepared !== text('code')) {
      const body = { code: text('code'), private: true, defaultLanguage: text('defaultLanguage') };
      setPrepared((await callApi<ProjectView>(site, 'POST', '/projects', { body })).code);
    }
    return text('code');
  };
  const submit = async (fields: Fields): Promise<FormResult> => {
    const into = target ? fullCodeOf(target) : await addProject(fields);
    setRunning({ phase: 'sending', fraction: 0 });
    const done = await upload(site, file, { ...options, project: into }, setRunning).finally(() =>
      setRunning(undefined),
    );
    const order = fields.text('order');
    if (order) {
      for (const { id } of done.intoSchemes) await callApi(site, 'PATCH', `/schemes/${id}`, { body: { order } });
    }
    const text = target ? `Updated “${target.title}”.` : `Imported ${counted(done.changes.added.concepts, 'concept')}.`;
    notify({ text, change: done.change });
    return { url: pageAfter(site, done, into) };
  };

  const isReady = report !== undefined && !progress && !problem;
  const status = running ? <ProgressBar {...running} /> : progress && <ProgressBar {...progress} isTrial />;
  if (!report && progress && Object.keys(reading).length === 0) return status;
  return (
    <Form
      className="importing"
      label={target ? 'Update' : 'Import'}
      isDirty={running !== undefined}
      isDisabled={!isReady || !isWorthStoring(report)}
      submit={submit}
      extra={status ?? (isReady && target && <span className="quiet">{outcomeInBrief(report)}</span>)}
    >
      <Trouble>{problem}</Trouble>
      <fieldset className="stack" disabled={running !== undefined}>
        <FileSection {...{ report, problem, reading, columns }} onReading={setReading} onColumns={setColumns} />
        <Destination
          {...{ projects, target, plan, code }}
          canForce={report !== undefined && sparesUnlessForced(report)}
          onChange={setPlan}
        />
        {report && !problem && <Outcome report={report} project={target && fullCodeOf(target)} isStale={!isReady} />}
      </fieldset>
    </Form>
  );
}
