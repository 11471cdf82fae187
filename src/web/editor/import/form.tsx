// Previews the import of a chosen file, takes its options, and runs it.

import { type ReactNode, useMemo, useState } from 'react';
import type { ProjectView } from '../../../core/projects.js';
import { invalid } from '../../../model/errors.js';
import { type ImportReport, isWorthStoring } from '../../../model/import/report.js';
import { counted } from '../../../model/text/plurals.js';
import type { Site } from '../../common/page.js';
import { ownUriRoot, pageUrl, type UrlQuery, vocabularyUrl } from '../../common/urls.js';
import { useApp } from '../../ui/context.js';
import { Trouble } from '../../ui/parts/layout.js';
import { callApi } from '../../ui/requests.js';
import { type Fields, Form, type FormResult } from '../parts/form.js';
import { fullCodeOf } from '../parts/project-fields.js';
import { Destination, type Plan } from './destination.js';
import { Offers, type OffersProps } from './offers.js';
import { Outcome, outcomeInBrief } from './outcome.js';
import { ProgressBar } from './progress.js';
import { ReadingOptions } from './reading-options.js';
import { Removals } from './removals.js';
import { Contents, Warnings } from './report.js';
import { Sheets } from './sheets.js';
import { type Progress, upload } from './upload.js';
import { type Preview, usePreview } from './use-preview.js';

interface FileSectionProps extends OffersProps {
  columns: Record<string, string>;
  onColumns(columns: Record<string, string>): void;
}

/** What the trial found in the file, and the options for reading it otherwise. */
function FileSection({ columns, onColumns, ...offers }: FileSectionProps): ReactNode {
  const { report, problem, reading, onReading } = offers;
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
      <Offers {...offers} />
      <ReadingOptions options={reading} isOpen={!report} isTable={report?.sheets.length !== 0} onChange={onReading} />
    </section>
  );
}

function Brief({ report, isUnconfirmed }: { report: ImportReport; isUnconfirmed: boolean }): ReactNode {
  return (
    <span className="quiet">
      {outcomeInBrief(report)} {isUnconfirmed && <a href="#removals">Confirm the removal first</a>}
    </span>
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

/** Until the first trial ends there is nothing to show. Later ones leave the options in sight. */
function isFirstTrial({ report, progress }: Preview, reading: UrlQuery, context: File | undefined): boolean {
  return !report && progress !== undefined && Object.keys(reading).length === 0 && !context;
}

function projectCalled(projects: ProjectView[], code = ''): ProjectView | undefined {
  return (
    projects.find((each) => [fullCodeOf(each), each.name].includes(code)) ?? projects.find((each) => each.code === code)
  );
}

/** The name has its institution in front where another institution has a project with the same code. */
function nameParts(name = ''): { qualifier: string; code: string } {
  const start = name.indexOf(':') + 1;
  return { qualifier: name.slice(0, start), code: name.slice(start) };
}

/** A private project must be there before the data is. */
function useNewProject(projects: ProjectView[]): (fields: Fields) => Promise<string> {
  const { site } = useApp();
  const [prepared, setPrepared] = useState<string>();
  return async ({ text, has }) => {
    if (projects.some((each) => each.code === text('code')))
      throw invalid(`There is a project “${text('code')}” already. Choose it, or another code.`);
    if (has('private') && prepared !== text('code')) {
      const body = { code: text('code'), private: true, defaultLanguage: text('defaultLanguage') };
      setPrepared((await callApi<ProjectView>(site, 'POST', '/projects', { body })).code);
    }
    return text('code');
  };
}

interface Props {
  file: File;
  projects: ProjectView[];
  project?: string;
  scheme?: string;
}

export function ImportForm({ file, projects, project, scheme }: Props): ReactNode {
  const { site, notify } = useApp();
  const [plan, setPlan] = useState<Plan>({ project, intoScheme: scheme, keepLocal: true });
  const [reading, setReading] = useState<UrlQuery>({});
  const [columns, setColumns] = useState<Record<string, string>>({});
  const [running, setRunning] = useState<Progress>();
  const [context, setContext] = useState<File>();
  // A confirmation holds for the one report that it was given on.
  const [confirmed, setConfirmed] = useState<ImportReport>();
  const addProject = useNewProject(projects);
  const sent = useMemo(() => (context ? new File([context, file], file.name) : file), [context, file]);
  const options = {
    ...plan,
    ...reading,
    column: Object.entries(columns).map(([name, choice]) => `${name}=${choice}`),
    baseRoot: ownUriRoot(site),
    contextLength: context?.size,
  };
  const preview = usePreview(sent, options);
  const { report, progress, problem } = preview;
  const code = plan.project ?? report?.project;
  const target = projectCalled(projects, code);
  const proposed = nameParts(code);

  const submit = async (fields: Fields): Promise<FormResult> => {
    const into = target ? fullCodeOf(target) : proposed.qualifier + (await addProject(fields));
    setRunning({ phase: 'sending', fraction: 0 });
    const done = await upload(site, sent, { ...options, project: into }, setRunning).finally(() =>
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
  const removes = isReady && report.changes.removed.total > 0;
  const isUnconfirmed = removes && confirmed !== report;
  const status = running ? <ProgressBar {...running} /> : progress && <ProgressBar {...progress} isTrial />;
  if (isFirstTrial(preview, reading, context)) return status;
  return (
    <Form
      className="importing"
      label={target ? 'Update' : 'Import'}
      isDirty={running !== undefined}
      isDangerous={removes}
      isDisabled={!isReady || !isWorthStoring(report) || isUnconfirmed}
      submit={submit}
      extra={status ?? (isReady && target && <Brief {...{ report, isUnconfirmed }} />)}
    >
      <Trouble>{problem}</Trouble>
      <fieldset className="stack" disabled={running !== undefined}>
        <FileSection
          {...{ report, problem, reading, columns, context }}
          onContext={setContext}
          onReading={setReading}
          onColumns={setColumns}
        />
        <Destination
          {...{ projects, target, plan }}
          code={proposed.code}
          canForce={report !== undefined && sparesUnlessForced(report)}
          onChange={setPlan}
        />
        {removes && (
          <Removals
            removed={report.changes.removed}
            isConfirmed={confirmed === report}
            onConfirm={(isConfirmed) => setConfirmed(isConfirmed ? report : undefined)}
          />
        )}
        {report && !problem && <Outcome report={report} project={target && fullCodeOf(target)} isStale={!isReady} />}
      </fieldset>
    </Form>
  );
}
