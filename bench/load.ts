// Sends requests to a server, and measures their rate or their times.

import { Agent, request } from 'node:http';
import autocannon from 'autocannon';
import { median } from './report.js';

const CONNECTIONS = 8;
const WARM_UP_SECONDS = 3;
const REQUEST_TIMEOUT_SECONDS = 120;
const IDLE_TIMEOUT_MS = 4000;
const MAX_ERROR_LENGTH = 500;

/** Answers per second. */
export async function runLoad(url: string, paths: string[], seconds: number): Promise<number> {
  let connection = 0;
  const result = await autocannon({
    url,
    connections: CONNECTIONS,
    duration: seconds,
    timeout: REQUEST_TIMEOUT_SECONDS,
    // Each connection has keys of its own.
    setupClient: (client) => {
      const share = connection % Math.min(CONNECTIONS, paths.length);
      connection++;
      client.setRequests(
        paths.filter((_, index) => index % CONNECTIONS === share).map((path) => ({ method: 'GET', path })),
      );
    },
  });
  if (result.non2xx + result.errors > 0)
    throw new Error(`${result.non2xx + result.errors} requests like ${paths[0]} failed`);
  // Requests that were cut off are still being worked on, and must not slow down the next measurement.
  await send(url + paths[0]);
  return result.requests.total / result.duration;
}

export async function warmUp(url: string, paths: string[]): Promise<void> {
  await runLoad(url, paths.toReversed(), WARM_UP_SECONDS);
}

/** Answers per second, after warming up. */
export async function rateOf(url: string, paths: string[], seconds: number): Promise<number> {
  await warmUp(url, paths);
  return runLoad(url, paths, seconds);
}

interface RequestOptions {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Buffer<ArrayBuffer>;
}

const agent = new Agent({ keepAlive: true, timeout: IDLE_TIMEOUT_MS });

/** Through `http`, because `fetch` itself takes longer than a quick answer. Throws unless it succeeds. */
export function send(url: string, { body, ...options }: RequestOptions = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    request(url, { ...options, agent }, (response) => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      response.on('end', () => {
        const text = Buffer.concat(chunks).toString();
        if ((response.statusCode ?? 500) < 300) resolve(text);
        else reject(new Error(`${url} answered ${response.statusCode}: ${text.slice(0, MAX_ERROR_LENGTH)}`));
      });
    })
      .on('error', reject)
      .end(body);
  });
}

/** Reads an answer without keeping it. Throws unless it has one of these statuses. */
export async function drain(url: string, statuses: number[], options?: RequestOptions): Promise<void> {
  const { status, body } = await fetch(url, options);
  await body?.pipeTo(new WritableStream());
  if (!statuses.includes(status)) throw new Error(`${url} answered ${status}`);
}

export async function get<T>(url: string, options?: RequestOptions): Promise<T> {
  return JSON.parse(await send(url, options));
}

export function writing(method: string, key: string, body: object): RequestOptions {
  const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
  return { method, headers, body: JSON.stringify(body) };
}

/** The milliseconds of each, one after another. */
export async function timesOf<T>(items: T[], work: (item: T, index: number) => Promise<unknown>): Promise<number[]> {
  const times: number[] = [];
  for (const [index, item] of items.entries()) {
    const start = performance.now();
    await work(item, index);
    times.push(performance.now() - start);
  }
  return times;
}

/** The milliseconds of one reader's requests, made one after another for as long as the job runs. */
export async function readsDuring(urls: string[], job: Promise<unknown>): Promise<number[]> {
  let isDone = false;
  const end = (): void => {
    isDone = true;
  };
  job.then(end, end);
  const times: number[] = [];
  for (let index = 0; !isDone; index++)
    times.push(...(await timesOf([urls[index % urls.length] ?? ''], (url) => send(url))));
  await job;
  return times;
}

interface Turns {
  medians: [first: number, second: number];
  /** Per round, the first rate over the second. */
  ratios: number[];
}

/** Measures two rates alternately, because the machine's speed drifts. */
export async function inTurns(
  rounds: number,
  first: () => Promise<number>,
  second: () => Promise<number>,
): Promise<Turns> {
  const turns: [number, number][] = [];
  for (let round = 0; round < rounds; round++) turns.push([await first(), await second()]);
  return {
    medians: [median(turns.map(([rate]) => rate)), median(turns.map(([, rate]) => rate))],
    ratios: turns.map(([one, other]) => one / other),
  };
}
