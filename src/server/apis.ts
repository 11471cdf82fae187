import type { FastifyInstance } from 'fastify';
import { registerAtramhasis } from '../apis/atramhasis/api.js';
import { registerDsp } from '../apis/dsp/api.js';
import { registerOpenSkos } from '../apis/openskos/api.js';
import type { ApiOptions } from '../apis/shared/api.js';
import { registerV1 } from '../apis/v1/api.js';
import type { Database } from '../core/database.js';

const APIS = [registerV1, registerOpenSkos, registerAtramhasis, registerDsp];

export function registerApis(server: FastifyInstance, database: Database, options: ApiOptions): void {
  for (const register of APIS) register(server, database, options);
}
