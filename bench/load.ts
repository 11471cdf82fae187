import autocannon from 'autocannon';

const CONNECTIONS = 8;
const WARM_UP_SECONDS = 3;
const EDITS = 300;

async function fire(url: string, paths: string[], seconds: number): Promise<number> {
  let connection = 0;
  const result = await autocannon({
    url,
    connections: CONNECTIONS,
    duration: seconds,
    // Each connection has keys of its own.
    setupClient: (client) => {
      const share = connection++ % Math.min(CONNECTIONS, paths.length);
      client.setRequests(
        paths.filter((_, index) => index % CONNECTIONS === share).map((path) => ({ method: 'GET', path })),
      );
    },
  });
  if (result.non2xx + result.errors > 0)
    throw new Error(`${result.non2xx + result.errors} requests like ${paths[0]} failed`);
  return result.requests.total / result.duration;
}

/** Answers per second, after warming up. */
export async function rateOf(url: string, paths: string[], seconds: number): Promise<number> {
  await fire(url, paths.toReversed(), WARM_UP_SECONDS);
  return fire(url, paths, seconds);
}

/** The milliseconds of durable edits made one after another. */
export async function editTimes(url: string, key: string, uris: string[]): Promise<number[]> {
  const times: number[] = [];
  for (const [index, uri] of uris.slice(0, EDITS).entries()) {
    const start = performance.now();
    const response = await fetch(`${url}/api/v1/resource?uri=${encodeURIComponent(uri)}`, {
      method: 'PATCH',
      headers: { authorization: `Bearer ${key}`, 'content-type': 'application/json' },
      body: JSON.stringify({ add: { 'skos:altLabel': [{ value: `synonym ${index}`, lang: 'en' }] } }),
    });
    const answer = await response.text();
    if (!response.ok) throw new Error(`An edit failed: ${answer}`);
    times.push(performance.now() - start);
  }
  return times;
}
