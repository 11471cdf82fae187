// Serves the OpenAPI description, made from the routes' own schemas, and a page for it that loads nothing from
// elsewhere.

import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod';
import { VERSION } from '../core/installation.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route reads its body as a file. */
    takesFile?: boolean;
  }
}

export const DOCUMENTATION_PATH = '/api_doc';

const FILE_BODY = { content: { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } } };

export async function registerDocumentation(server: FastifyInstance): Promise<void> {
  const { baseUrl } = server;
  await server.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Termarium',
        version: VERSION,
        description:
          'Anyone can read public projects. To write, or to read history, comments and private projects, send a key.',
      },
      servers: baseUrl === undefined ? undefined : [{ url: baseUrl }],
      components: { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
      security: [{}, { key: [] }],
    },
    transform(route) {
      const described = jsonSchemaTransform(route);
      // A file is streamed past validation, so it has no schema of its own.
      return route.route.config?.takesFile
        ? { ...described, schema: { ...described.schema, body: FILE_BODY } }
        : described;
    },
    transformObject: jsonSchemaTransformObject,
  });
  await server.register(swaggerUi, {
    routePrefix: DOCUMENTATION_PATH,
    indexPrefix: baseUrl && new URL(baseUrl).pathname.replace(/\/$/, ''),
    staticCSP: true,
    // A server on plain HTTP must not have its requests upgraded, and the page needs no other host.
    transformStaticCSP: () =>
      "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'self'",
    uiConfig: { layout: 'BaseLayout', validatorUrl: null, defaultModelsExpandDepth: 0, tryItOutEnabled: true },
    theme: { title: 'Termarium API' },
  });
}
