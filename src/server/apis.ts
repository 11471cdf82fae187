// Registers every HTTP API on the server.

import type { FastifyInstance } from 'fastify';
import { registerAtramhasis } from '../apis/atramhasis/api.js';
import { registerDsp } from '../apis/dsp/api.js';
import { registerIcat } from '../apis/icatx/api.js';
import { registerOpenSkos } from '../apis/openskos/api.js';
import { registerReconciliation } from '../apis/reconcile/api.js';
import type { ApiOptions } from '../apis/shared/api.js';
import { registerSkosmos } from '../apis/skosmos/api.js';
import { registerV1 } from '../apis/v1/api.js';
import { IdentityProvider } from '../core/access/identity-provider.js';
import type { Database } from '../core/database.js';

const APIS = [
  registerV1,
  registerOpenSkos,
  registerAtramhasis,
  registerDsp,
  registerIcat,
  registerSkosmos,
  registerReconciliation,
];

export function registerApis(server: FastifyInstance, database: Database, options: ApiOptions): void {
  server.decorate('identityProvider', options.oidc && new IdentityProvider(database, options.oidc));
  for (const register of APIS) register(server, database, options);
}
