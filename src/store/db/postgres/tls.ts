// Gives libpq's TLS parameters their meanings, whether they come from the URL, from variables or from its usual files.

import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { type ConnectionOptions, createSecureContext, rootCertificates, type SecureContextOptions } from 'node:tls';
import { LRUCache } from 'lru-cache';
import { invalid, messageOf } from '../../../model/errors.js';

/** Each parameter with the variable that stands in for it. The driver would read them in its own way. */
const VARIABLES = {
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  sslcrl: 'PGSSLCRL',
  sslnegotiation: 'PGSSLNEGOTIATION',
  channel_binding: 'PGCHANNELBINDING',
  sslpassword: undefined,
  ssl: undefined,
} as const;
type Parameter = keyof typeof VARIABLES;

export const TLS_PARAMETERS: string[] = Object.keys(VARIABLES);

const USUAL_FILES = {
  sslrootcert: 'root.crt',
  sslcert: 'postgresql.crt',
  sslkey: 'postgresql.key',
  sslcrl: 'root.crl',
};

/** Where Debian, Red Hat and macOS keep the authorities that the system trusts. */
const SYSTEM_BUNDLES = ['/etc/ssl/certs/ca-certificates.crt', '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/cert.pem'];

export type Transport = 'plain' | 'tls';

/** What each mode tries, in order. */
const TRANSPORTS = new Map<string, Transport[]>([
  ['disable', ['plain']],
  ['allow', ['plain', 'tls']],
  ['prefer', ['tls', 'plain']],
  ['require', ['tls']],
  ['verify-ca', ['tls']],
  ['verify-full', ['tls']],
]);

/** The driver's own way to say `require` and never look at a certificate. */
const NO_VERIFY = 'no-verify';

/** The modes that the driver's parameter `ssl` stands for. */
const SSL_MODES = new Map([
  ['true', 'verify-full'],
  ['1', 'verify-full'],
  ['false', 'disable'],
  ['0', 'disable'],
]);

export function tlsParameter(query: URLSearchParams, name: Parameter): string | undefined {
  const variable = VARIABLES[name];
  return query.get(name) || (variable && process.env[variable]) || undefined;
}

function modeOf(query: URLSearchParams): string {
  const ssl = tlsParameter(query, 'ssl');
  const named = query.get('sslmode') || (ssl && (SSL_MODES.get(ssl) ?? ssl)) || tlsParameter(query, 'sslmode');
  if (tlsParameter(query, 'sslrootcert') === 'system') {
    // Anybody can get a certificate from a public authority, so only its name proves something.
    if (named && named !== 'verify-full') throw invalid(`sslrootcert=system takes sslmode=verify-full, not ${named}`);
    return 'verify-full';
  }
  if (named) return named;
  if (tlsParameter(query, 'sslnegotiation') === 'direct') return 'verify-full';
  return process.env.PGREQUIRESSL === '1' ? 'require' : 'prefer';
}

export function transportsOf(query: URLSearchParams): Transport[] {
  const mode = modeOf(query);
  const transports = TRANSPORTS.get(mode === NO_VERIFY ? 'require' : mode);
  if (!transports) throw invalid(`sslmode: "${mode}" is not one of ${[...TRANSPORTS.keys()].join(', ')}`);
  return transports;
}

function usualFolder(): string {
  if (process.platform === 'win32') return join(process.env.APPDATA ?? '', 'postgresql');
  try {
    return join(homedir(), '.postgresql');
  } catch {
    // A service's user may have no home.
    return '/nonexistent';
  }
}

/** A file that was named must be there; the usual one need not. */
function contentOf(query: URLSearchParams, name: keyof typeof USUAL_FILES): string | undefined {
  const named = tlsParameter(query, name);
  const path = named ?? join(usualFolder(), USUAL_FILES[name]);
  if (named === undefined && !existsSync(path)) return undefined;
  let content: string;
  try {
    content = readFileSync(path, 'utf8');
  } catch (error) {
    throw invalid(`${name}: ${messageOf(error)}`);
  }
  if (!content.includes('-----BEGIN ')) throw invalid(`${name}: ${path} is not in the PEM format`);
  return content;
}

function systemAuthorities(): string[] {
  const { SSL_CERT_FILE, NODE_EXTRA_CA_CERTS } = process.env;
  const bundle = SSL_CERT_FILE || SYSTEM_BUNDLES.find((path) => existsSync(path));
  const files = [bundle, NODE_EXTRA_CA_CERTS].flatMap((path) => (path && existsSync(path) ? path : []));
  return [...(SSL_CERT_FILE ? [] : rootCertificates), ...files.map((path) => readFileSync(path, 'utf8'))];
}

function clientCertificate(query: URLSearchParams): SecureContextOptions {
  const cert = contentOf(query, 'sslcert');
  if (cert === undefined) return {};
  const key = contentOf(query, 'sslkey');
  if (key === undefined) throw invalid('sslkey: there is a client certificate, but no key for it');
  return { cert, key, passphrase: tlsParameter(query, 'sslpassword') };
}

/** Parsing a system's authorities takes longer than connecting. */
const contexts = new LRUCache<string, ConnectionOptions>({ max: 2 });

function contextFor(files: SecureContextOptions): ConnectionOptions {
  const key = JSON.stringify(files);
  try {
    const context = contexts.get(key) ?? { secureContext: createSecureContext(files) };
    contexts.set(key, context);
    return context;
  } catch (error) {
    throw invalid(`sslcert, sslkey, sslpassword or sslcrl cannot be used: ${messageOf(error)}`);
  }
}

/** Reads the files each time, so that a renewed certificate needs no restart. */
export function tlsOptions(query: URLSearchParams): ConnectionOptions {
  const mode = modeOf(query);
  const client = clientCertificate(query);
  if (tlsParameter(query, 'sslrootcert') === 'system')
    return { ...contextFor({ ...client, ca: systemAuthorities() }), rejectUnauthorized: true };
  const ca = mode === NO_VERIFY ? undefined : contentOf(query, 'sslrootcert');
  // Where libpq would give up for want of an authority, Node's own count, and then the name is always checked.
  if (ca === undefined) return { ...contextFor(client), rejectUnauthorized: mode.startsWith('verify-') };
  const context = { ...contextFor({ ...client, ca, crl: contentOf(query, 'sslcrl') }), rejectUnauthorized: true };
  return mode === 'verify-full' ? context : { ...context, checkServerIdentity: () => undefined };
}
