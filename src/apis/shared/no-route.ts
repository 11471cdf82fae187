// Tells an unknown path from a method that the path does not take.

import type { FastifyRequest } from 'fastify';
import { notFound } from '../../model/errors.js';
import { HttpError } from './failures.js';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

/** For a request that no route takes: 405 if its path has other methods, else 404. */
export function noRoute({ server, method, url }: FastifyRequest): Error {
  const [path = ''] = url.split('?', 1);
  const allowed = METHODS.filter((each) => server.findRoute({ method: each, url: path }));
  if (allowed.length === 0) return notFound(`There is no route ${method} ${path}`);
  return new HttpError(405, `${path} does not take ${method}`, allowed);
}
