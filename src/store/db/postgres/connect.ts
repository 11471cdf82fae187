// Makes one connection to PostgreSQL, with or without TLS as the URL's `sslmode` has it.

import pg from 'pg';
import { messageOf, systemCodeOf } from '../../../model/errors.js';
import { unique } from '../../../model/iterables.js';
import { TLS_PARAMETERS, type Transport, tlsOptions, tlsParameter, transportsOf } from './tls.js';

/** It has PostgreSQL's own code for a connection that could not be made, and so counts as an outage. */
export class NoConnection extends Error {
  readonly code: string = '08001';
}

const UNREACHABLE = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|ETIMEDOUT)$/;
const REFUSED_BY_RULES = '28';
const UNKNOWN_AUTHORITY = /SELF_SIGNED|UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)/;
/** The driver gives these no code. */
const LACKS_PASSWORD = 'client password must be a';
const HAS_NO_TLS = 'The server does not support SSL connections';
const TIMED_OUT = 'timeout expired';

const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);

/** Whether the other transport might fare better. */
function dependsOnTransport(error: unknown): boolean {
  if (error instanceof pg.DatabaseError) return systemCodeOf(error).startsWith(REFUSED_BY_RULES);
  return !UNREACHABLE.test(systemCodeOf(error)) && messageOf(error) !== TIMED_OUT;
}

function causeOf(error: unknown): string {
  const cause = messageOf(error) || systemCodeOf(error);
  if (cause.includes(LACKS_PASSWORD)) return 'it asks for a password; give one in the URL or in PGPASSWORD';
  return UNKNOWN_AUTHORITY.test(systemCodeOf(error)) ? `${cause}; name the server's authority with sslrootcert` : cause;
}

/** Of two attempts, the one that only found the server to have no TLS explains nothing. */
function failureOf(errors: unknown[]): unknown {
  const last = errors.at(-1);
  if (last instanceof pg.DatabaseError && !dependsOnTransport(last)) return last;
  const telling = errors.length > 1 ? errors.filter((error) => messageOf(error) !== HAS_NO_TLS) : errors;
  return new NoConnection(unique(telling.map(causeOf)).join('; then '));
}

/** Throws at once if a parameter is wrong. The function that it returns makes a connection within that time. */
export function connectorFor(url: string): (waitMs: number) => Promise<pg.Client> {
  const [address = '', ...rest] = url.split('?');
  const pairs = rest.join('?');
  const query = new URLSearchParams(pairs);
  const others = pairs.split('&').filter((pair) => !TLS_PARAMETERS.includes(pair.split('=', 1)[0] ?? ''));
  const connectionString = `${address}?${others.join('&')}`;
  const timeoutMs = Number(query.get('connect_timeout') ?? process.env.PGCONNECT_TIMEOUT) * 1000;
  const isSocket = new pg.Client({ connectionString, ssl: false, sslnegotiation: 'postgres' }).host.startsWith('/');
  const transports: Transport[] = isSocket ? ['plain'] : transportsOf(query);

  const clientFor = (transport: Transport, waitMs: number): pg.Client => {
    const isDirect = transport === 'tls' && tlsParameter(query, 'sslnegotiation') === 'direct';
    try {
      return new pg.Client({
        connectionString,
        types,
        connectionTimeoutMillis: timeoutMs > 0 ? timeoutMs : waitMs,
        ssl: transport === 'tls' && tlsOptions(query),
        sslnegotiation: isDirect ? 'direct' : 'postgres',
        enableChannelBinding: (tlsParameter(query, 'channel_binding') ?? 'disable') !== 'disable',
      });
    } catch (error) {
      // A file that cannot be read is a mistake to report, and no reason to go on without TLS.
      throw new NoConnection(messageOf(error));
    }
  };

  return async (waitMs) => {
    const errors: unknown[] = [];
    for (const transport of transports) {
      const client = clientFor(transport, waitMs);
      // A lost connection fails its query; without a listener it would end the process.
      client.on('error', () => undefined);
      try {
        await client.connect();
        return client;
      } catch (error) {
        client.connection.stream.destroy();
        errors.push(error);
        if (!dependsOnTransport(error)) break;
      }
    }
    throw failureOf(errors);
  };
}
