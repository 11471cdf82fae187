// Defines the options of the server, and checks the base URL.

import type { ApiOptions } from '../apis/shared/api.js';
import { invalid } from '../model/errors.js';
import type { LogLevel } from './log-levels.js';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 3000;

export interface ServerOptions extends ApiOptions {
  /** Logs are JSON lines on standard error. `info` by default. */
  logLevel?: LogLevel;
  /** The public address that links start with. By default, the one that each request came to. */
  baseUrl?: string;
  /** Addresses or networks of proxies, comma-separated, whose `X-Forwarded-*` headers are believed. */
  trustProxy?: string;
}

export function checkBaseUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash || url.username)
    throw invalid(`base URL: "${text}" is not an address such as https://example.org/terms`);
  return url.href.replace(/\/+$/, '');
}
