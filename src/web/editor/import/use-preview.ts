// Tries an import without changing anything, and again whenever the options change.

import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../../model/errors.js';
import type { ImportReport } from '../../../model/import/report.js';
import { type UrlQuery, withQuery } from '../../common/urls.js';
import { useApp } from '../../ui/context.js';
import { type Progress, upload } from './upload.js';

export interface Preview {
  /** While a trial runs. The report is then that of the trial before. */
  progress?: Progress;
  report?: ImportReport;
  problem?: string;
}

export function usePreview(file: File, options: UrlQuery): Preview {
  const { site } = useApp();
  const [preview, setPreview] = useState<Preview>({ progress: { phase: 'sending', fraction: 0 } });
  const run = useEffectEvent((_key: string, sent: File, signal: AbortSignal): void => {
    const show = (news: Preview): void => {
      if (!signal.aborted) setPreview(({ report }) => ({ report, ...news }));
    };
    show({ progress: { phase: 'sending', fraction: 0 } });
    upload(site, sent, { ...options, dryRun: true }, (progress) => show({ progress }), signal).then(
      (report) => show({ report }),
      (error: unknown) => show({ problem: messageOf(error) }),
    );
  });
  const key = withQuery('', options);
  useEffect(() => {
    const trial = new AbortController();
    run(key, file, trial.signal);
    return () => trial.abort();
  }, [key, file]);
  return preview;
}
