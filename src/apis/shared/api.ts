// Defines the Fastify instance and the options that an API is registered with.

import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import type { OidcOptions } from '../../core/access/identity-provider.js';
import type { Prefixes } from '../../model/rdf/namespaces.js';

export type Api = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

/** The server's settings that APIs act on. */
export interface ApiOptions {
  /** Prefixes for the OpenSKOS API, beside those of the imported files. */
  prefixes?: Prefixes;
  /** An OpenID Connect provider whose bearer tokens count beside our own keys. */
  oidc?: OidcOptions;
}

/** Gives every route of an API its error shape in the OpenAPI description. */
export function documentFailures(api: FastifyInstance, failure: object): void {
  api.addHook('onRoute', ({ schema }) => {
    if (schema?.response instanceof Object) schema.response = { ...schema.response, default: failure };
  });
}
