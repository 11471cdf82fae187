// Serves metrics for Prometheus.

import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { identifyActors } from '../apis/shared/actor.js';
import { type Database, isUp } from '../core/database.js';
import { jobCounts } from '../core/jobs/queue.js';
import { requireUser } from '../model/access.js';

const BUCKET_SECONDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60];
const EVENT_LOOP_SAMPLE_MS = 50;

/** Its collectors cannot be stopped, so all servers of a process share them. */
let processRegistry: Registry | undefined;

function processMetrics(): Registry {
  if (!processRegistry) {
    processRegistry = new Registry();
    collectDefaultMetrics({ register: processRegistry, eventLoopMonitoringPrecision: EVENT_LOOP_SAMPLE_MS });
  }
  return processRegistry;
}

function addGauges(registry: Registry, database: Database): void {
  new Gauge({
    name: 'termarium_database_up',
    help: 'Whether the database answers',
    registers: [registry],
    async collect(): Promise<void> {
      this.set(Number(await isUp(database)));
    },
  });
  new Gauge({
    name: 'termarium_jobs',
    help: 'Imports and repairs (writing), and exports and checks (reading)',
    labelNames: ['kind', 'state'],
    registers: [registry],
    collect(): void {
      for (const { count, ...labels } of jobCounts()) this.set(labels, count);
    },
  });
}

/** Requests are counted by the pattern of their route, so no label names a project or grows with the data. */
export function registerMetrics(server: FastifyInstance, database: Database): void {
  const registry = Registry.merge([processMetrics()]);
  addGauges(registry, database);
  const durations = new Histogram({
    name: 'termarium_request_seconds',
    help: 'How long requests took',
    labelNames: ['method', 'route', 'status'],
    buckets: BUCKET_SECONDS,
    registers: [registry],
  });
  server.addHook('onResponse', ({ method, routeOptions }, { statusCode, elapsedTime }, done) => {
    durations.observe({ method, route: routeOptions.url ?? 'none', status: statusCode }, elapsedTime / 1000);
    done();
  });
  server.register(async (api) => {
    identifyActors(api, database);
    const schema = { tags: ['Server'], summary: 'Metrics for Prometheus; any key will do' };
    api.get('/metrics', { schema }, async (request, reply) => {
      requireUser(request.actor);
      return reply.type(registry.contentType).send(await registry.metrics());
    });
  });
}
