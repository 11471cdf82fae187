import type { FastifyInstance } from 'fastify';
import { registerV1 } from '../apis/v1/api.js';
import type { Database } from '../core/database.js';

const APIS = [registerV1];

export function registerApis(server: FastifyInstance, database: Database): void {
  for (const register of APIS) register(server, database);
}
