// Calls the server from the browser, and words its refusals for the user.

import { withoutOperation } from '../../model/errors.js';
import { inPlainWords } from '../common/names.js';
import type { Site } from '../common/page.js';
import { pageUrl, type UrlQuery, withQuery } from '../common/urls.js';

/** The members of an error from the server that pages act on. */
export interface Problem {
  code: string;
  detail: string;
  faults?: { property: string; message: string }[];
  changes?: { author: string }[];
  usedBy?: string[];
  canForce?: boolean;
  /** The index of the operation that failed, if the edit had several. */
  operation?: number;
}

const UNREACHABLE: Problem = {
  code: 'unavailable',
  detail: 'The server cannot be reached. Nothing that you typed is lost; try again in a moment.',
};

function wordingOf({ code, detail, faults, operation }: Problem): string {
  if (code === 'unauthenticated')
    return 'Your session has ended. Sign in again in another tab, and then try once more here.';
  if (code === 'stale') return 'Someone else has just changed this. Look at it again, and then try once more.';
  const text =
    faults?.map(({ message }) => inPlainWords(message)).join('; ') ?? withoutOperation(detail, { operation });
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export class RequestError extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(wordingOf(problem));
    this.problem = problem;
  }
}

async function send<T>(url: string, init: RequestInit): Promise<T> {
  const response = await fetch(url, init).catch(() => undefined);
  // A proxy's error page is not JSON either.
  const answer = await response?.json().catch(() => undefined);
  if (!response?.ok) throw new RequestError(answer?.detail ? answer : UNREACHABLE);
  return answer;
}

export function callApi<T>(
  site: Site,
  method: string,
  path: string,
  options: { query?: UrlQuery; body?: object; revision?: number } = {},
): Promise<T> {
  return send(withQuery(`${site.basePath}/api/v1${path}`, options.query ?? {}), {
    method,
    headers: { 'content-type': 'application/json', 'if-match': String(options.revision ?? '*') },
    body: options.body && JSON.stringify(options.body),
  });
}

/** Asks one of the routes that serve only these pages. */
export function lookUp<T>(site: Site, name: string, query: UrlQuery): Promise<T> {
  return send(pageUrl(site, `/web/${name}`, query), {});
}
