// Defines the command `serve`, which runs the server until a signal stops it.

import { setFlagsFromString } from 'node:v8';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Database, DEFAULT_QUERY_TIMEOUT } from '../core/database.js';
import { EXAMPLE_FILE } from '../core/installation.js';
import { listProjects } from '../core/projects.js';
import { OPERATOR } from '../model/access.js';
import type { Prefixes } from '../model/rdf/namespaces.js';
import { LOG_LEVELS } from '../server/log-levels.js';
import type { ServerOptions } from '../server/options.js';
import { DEFAULT_HOST, DEFAULT_PORT } from '../server/options.js';
import type { Listening } from '../server/server.js';
import { withDatabase } from './database.js';
import { importAndReport } from './import.js';
import { say } from './output.js';
import { addWithVariable } from './variables.js';

const MAX_PORT = 65_535;
/** npm passes on the signal that the terminal has sent already, so a repeat within this time is the same one. */
const SIGNAL_ECHO_MS = 500;

interface ServeOptions extends ServerOptions {
  host: string;
  port: number;
  example?: boolean;
  prefix?: Prefixes;
  oidcIssuer?: string;
  oidcAudience?: string;
  oidcRoleClaim?: string;
  oidcNameClaim?: string;
  oidcInstitution?: string;
}

function parsePrefixes(text: string, earlier: Prefixes | undefined): Prefixes {
  const prefixes = { ...earlier };
  for (const pair of text.trim().split(/\s+/)) {
    const [, name, namespace] = /^([A-Za-z][\w-]*)=([a-z]+:[^<>"]*[/#])$/.exec(pair) ?? [];
    if (!name || !namespace) throw new InvalidArgumentError('Write NAME=IRI, with an IRI that ends in / or #.');
    prefixes[name] = namespace;
  }
  return prefixes;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > MAX_PORT)
    throw new InvalidArgumentError(`A port is a number from 0 to ${MAX_PORT}.`);
  return Number(text);
}

function greeting({ url, setupCode }: Listening, baseUrl = url): string {
  const setup = `
The user "admin" has no password yet. Choose one at this address, which works once, for a day:
  ${baseUrl.replace(/\/+$/, '')}/setup?code=${setupCode}
`;
  return `${setupCode === undefined ? '' : setup}\nTermarium is listening on ${url} (API: ${url}/api_doc)`;
}

/** A second signal ends the process at once. */
function nextStopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      setTimeout(() => process.off('SIGINT', stop).off('SIGTERM', stop), SIGNAL_ECHO_MS).unref();
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

function oidcOf({
  oidcIssuer,
  oidcAudience = '',
  oidcRoleClaim,
  oidcNameClaim,
  oidcInstitution,
}: Partial<ServeOptions>): ServerOptions['oidc'] {
  return oidcIssuer
    ? {
        issuer: oidcIssuer,
        audience: oidcAudience,
        roleClaim: oidcRoleClaim,
        nameClaim: oidcNameClaim,
        institution: oidcInstitution,
      }
    : undefined;
}

async function serve(
  database: Database,
  files: string[],
  { example, host, port, prefix, ...options }: ServeOptions,
): Promise<void> {
  const needsExample = example && files.length === 0 && (await listProjects(database, OPERATOR)).length === 0;
  if (needsExample) await importAndReport(database, EXAMPLE_FILE, {});
  for (const file of files) await importAndReport(database, file, { once: true });
  // On a machine with much memory, V8 would let the heap grow to four times what is alive before collecting.
  setFlagsFromString('--heap-growing-percent=30');
  // After one long answer, V8 would make the rows of all later ones in the part of the heap that is dear to collect.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Loaded here, so that the other commands start quickly.
  const { createServer } = await import('../server/server.js');
  const server = await createServer(database, { ...options, prefixes: prefix, oidc: oidcOf(options) });
  try {
    const listening = await server.listen({ host, port });
    const stopped = nextStopSignal();
    say(greeting(listening, options.baseUrl));
    await stopped;
  } finally {
    await server.close();
  }
}

function serveOptions(): Option[] {
  return [
    new Option('--host <address>', 'the address to listen on').default(DEFAULT_HOST),
    new Option('--port <number>', 'the port; 0 takes any free one').argParser(parsePort).default(DEFAULT_PORT),
    new Option('--log-level <level>', 'what to log, as JSON lines on standard error')
      .choices(LOG_LEVELS)
      .default('info'),
    new Option('--base-url <url>', 'the public address that links start with'),
    new Option('--trust-proxy <addresses>', 'proxies whose X-Forwarded-* headers count'),
    new Option('--query-timeout <seconds>', 'how long one query of the database may take; 0 is no limit')
      .argParser(Number)
      .default(DEFAULT_QUERY_TIMEOUT),
    new Option(
      '--prefix <name=iri>',
      'a prefix for the OpenSKOS API; repeat it, or put spaces between several',
    ).argParser(parsePrefixes),
    new Option('--oidc-issuer <url>', 'an OpenID Connect provider whose bearer tokens count'),
    new Option('--oidc-audience <name>', 'the audience that its tokens must have'),
    new Option('--oidc-role-claim <path>', 'where its tokens list roles (default: realm_access.roles)'),
    new Option('--oidc-name-claim <path>', 'where its tokens name a user (default: preferred_username and its like)'),
    new Option('--oidc-institution <code>', 'the institution of its users (default: the first)'),
    new Option('--example', 'import a small example if there are no files and no projects'),
  ];
}

export function serveCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('import the files, unless they are there already, and serve')
    .argument('[file...]', 'files as for import; each goes into a project named after it')
    .action((files: string[], options: ServeOptions) =>
      withDatabase(command, 'any', (database) => serve(database, files, options)),
    );
  for (const option of serveOptions()) addWithVariable(command, option);
}
