// Sends a file to be imported, and follows the progress that the server streams back.

import type { ImportProgress, ImportReport } from '../../../model/import/report.js';
import type { Site } from '../../common/page.js';
import { type UrlQuery, withQuery } from '../../common/urls.js';
import { type Problem, RequestError } from '../../ui/requests.js';

export interface Progress {
  phase: 'sending' | ImportProgress['phase'];
  /** Of sending and importing together. */
  fraction: number;
}

interface Line extends Partial<Problem> {
  progress?: ImportProgress;
  report?: ImportReport;
  problem?: Problem;
}

/** The share of the bar that sending the file takes. */
const SENDING = 0.15;

const BROKEN_OFF: Problem = {
  code: 'unavailable',
  detail:
    'The connection broke off, or the file has changed since you chose it. Choose it again to see where things stand.',
};

function lastLine(text: string): Line | undefined {
  try {
    return JSON.parse(text.trimEnd().split('\n').at(-1) ?? '');
  } catch {
    // The rest of the line is still on its way.
    return undefined;
  }
}

/** Through XMLHttpRequest, since `fetch` does not tell how much it has sent. */
export function upload(
  site: Site,
  file: File,
  options: UrlQuery,
  onProgress: (progress: Progress) => void,
  signal?: AbortSignal,
): Promise<ImportReport> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', withQuery(`${site.basePath}/api/v1/imports/stream`, { ...options, name: file.name }));
    request.setRequestHeader('content-type', 'application/octet-stream');
    request.upload.onprogress = ({ loaded, total }) =>
      onProgress({ phase: 'sending', fraction: (SENDING * loaded) / (total || 1) });
    request.onprogress = () => {
      const progress = lastLine(request.responseText)?.progress;
      if (progress) onProgress({ phase: progress.phase, fraction: SENDING + (1 - SENDING) * progress.fraction });
    };
    request.onloadend = () => {
      const { report, problem, code, detail } = lastLine(request.responseText) ?? {};
      if (report) resolve(report);
      else reject(new RequestError(problem ?? (code && detail ? { code, detail } : BROKEN_OFF)));
    };
    signal?.addEventListener('abort', () => request.abort());
    request.send(file);
  });
}
