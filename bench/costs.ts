// The suite "costs" makes the dearest requests that we know at two sizes, and shows how long they hold up a reader.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { drain, get, readsDuring, send, writing } from './load.js';
import type { Running } from './processes.js';
import { row } from './report.js';
import { type BenchSetting, serving, termarium } from './setting.js';
import { pathOf } from './workload.js';

const HEAP_MEGABYTES = 200;
const GROWTH = 10;
const RECONCILIATIONS = 10;
const PREFIXES = '@prefix skos: <http://www.w3.org/2004/02/skos/core#> .';

/** A project of its own, with a scheme of the same name. */
interface Place {
  url: string;
  key: string;
  project: string;
  uriOf(name: string): string;
}

interface Case {
  /** The larger of the two sizes. */
  size: number;
  /** The statements of one of so many parts. The concepts `:top` and `:other` are always there. */
  part(index: number): string;
  /** By name, in the order in which they are made. */
  requests: Record<string, (place: Place) => Promise<unknown>>;
}

function concept(index: number, parent: string): string {
  return `:c${index} a skos:Concept; skos:prefLabel "item ${index}"@en; skos:inScheme :s; skos:broader :${parent} .`;
}

async function reconcile({ url, project }: Place, name: string): Promise<void> {
  for (let index = 0; index < RECONCILIATIONS; index++) {
    const queries = JSON.stringify({ q: { query: `${name} ${index}` } });
    await send(`${url}/reconcile/${project}?${new URLSearchParams({ queries })}`);
  }
}

function edit({ url, key }: Place, operation: object): Promise<string> {
  return send(`${url}/api/v1/changes`, writing('POST', key, { operations: [operation] }));
}

async function undoLatest({ url, key, project }: Place): Promise<void> {
  const headers = { authorization: `Bearer ${key}` };
  const { items } = await get<{ items: { id: number }[] }>(`${url}/api/v1/changes?project=${project}`, { headers });
  await send(`${url}/api/v1/changes/${items[0]?.id}/undo`, { method: 'POST', headers });
}

const CASES: Case[] = [
  {
    size: 200,
    part: (index) => concept(index, 'top'),
    requests: { 'reconciling after an import of concepts': (place) => reconcile(place, 'itme') },
  },
  {
    size: 5000,
    part: (index) => `:top skos:altLabel "synonym ${index}"@en .`,
    requests: { 'reconciling a concept with labels': (place) => reconcile(place, 'synonm') },
  },
  {
    size: 2000,
    part: (index) => concept(index, index === 0 ? 'top' : `c${index - 1}`),
    requests: {
      'closures of 1,000 in a chain of': ({ url, uriOf }) =>
        drain(
          `${url}/openskos/concepts?limit=1000&props=broaderTransitive,narrowerTransitive&conceptSchemes=${uriOf('s')}`,
          [200],
        ),
    },
  },
  {
    size: 20_000,
    part: (index) => concept(index, 'top'),
    requests: {
      'Skosmos search among children': ({ url, project, uriOf }) =>
        send(`${url}/rest/v1/${project}/search?query=item*&maxhits=20&parent=${uriOf('top')}`),
      'merging a parent of': (place) =>
        edit(place, { op: 'merge', uri: place.uriOf('top'), into: place.uriOf('other') }),
      'undoing that merge': undoLatest,
      'deleting a branch of': (place) => edit(place, { op: 'delete', uri: place.uriOf('top'), subtree: true }),
      'undoing that deletion': undoLatest,
    },
  },
];

function load(location: string, folder: string, project: string, parts: string[]): (name: string) => string {
  const namespace = `http://example.org/${project}/`;
  const tops = ['top', 'other'].map(
    (name) => `:${name} a skos:Concept; skos:prefLabel "${name}"@en; skos:topConceptOf :s .`,
  );
  const file = join(folder, `${project}.ttl`);
  writeFileSync(
    file,
    [PREFIXES, `@prefix : <${namespace}> .`, ':s a skos:ConceptScheme .', ...tops, ...parts].join('\n'),
  );
  termarium(location, 'import', file, '--project', project, '--scheme-id', project);
  return (name) => namespace + name;
}

async function measured(name: string, reads: string[], work: () => Promise<unknown>): Promise<void> {
  const start = performance.now();
  const waits = await readsDuring(reads, work());
  const longest = waits.reduce((a, b) => Math.max(a, b));
  row(
    name,
    `${((performance.now() - start) / 1000).toFixed(2)} s; the longest read meanwhile ${longest.toFixed(0)} ms`,
  );
}

/** Those that need no data. Each is refused. */
async function benchBodies(url: string, key: string, reads: string[]): Promise<void> {
  const objects = (megabytes: number): string => `[${'{},'.repeat((megabytes * 1e6) / 3)}{}]`;
  const authorization = `Bearer ${key}`;
  const bodies = [
    ['signing in with 4 MB of empty objects', '/v2/authentication', objects(4), {}],
    ['editing with 4 MB of empty objects', '/api/v1/changes', objects(4), { authorization }],
    ['uploading 180 MB of empty objects', '/api/v1/imports?name=a.json', objects(180), { authorization }],
    [
      'uploading 200 MB of unclosed Turtle',
      '/api/v1/imports?name=a.ttl',
      `<a:a> <a:b> """${'a'.repeat(2e8)}`,
      { authorization },
    ],
  ] as const;
  for (const [name, path, text, headers] of bodies) {
    const request = {
      method: 'POST',
      headers: { ...headers, 'content-type': 'application/json' },
      body: Buffer.from(text),
    };
    await measured(name, reads, () => drain(url + path, [400, 413], request));
  }
}

export async function benchCosts({ db, folder }: BenchSetting): Promise<void> {
  const location = db ?? join(folder, 'costs.db');
  const read = pathOf('concept', load(location, folder, 'read', [])('top'));
  const work = async ({ url, peakMegabytes }: Running, key: string): Promise<void> => {
    const reads = [url + read];
    await send(`${url}/api/v1/search?fuzzy=true&text=warming`);
    for (const [number, { size: larger, part, requests }] of CASES.entries()) {
      for (const size of [larger / GROWTH, larger]) {
        const project = `case${number}-${size}`;
        const parts = Array.from({ length: size }, (_, index) => part(index));
        const place = { url, key, project, uriOf: load(location, folder, project, parts) };
        for (const [name, request] of Object.entries(requests))
          await measured(`${name}: ${size}`, reads, () => request(place));
      }
    }
    await benchBodies(url, key, reads);
    row('serving, peak memory, MB', peakMegabytes()?.toFixed(0) ?? 'not known on this system');
  };
  await serving(location, work, [`--max-old-space-size=${HEAP_MEGABYTES}`]);
}
