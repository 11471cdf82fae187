// A real OpenID Connect provider on loopback, and a site that trusts it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import Provider from 'oidc-provider';
import { onTestFinished } from 'vitest';
import { concepts } from './rdf.js';
import { siteWith } from './site.js';

export const AUDIENCE = 'urn:x:termarium';

function providerFor(issuer, keys, roles) {
  return new Provider(issuer, {
    jwks: { keys },
    clients: Object.keys(roles).map((id) => ({
      client_id: id,
      client_secret: 'secret',
      grant_types: ['client_credentials'],
      redirect_uris: [],
      response_types: [],
    })),
    ttl: { ClientCredentials: 600, IdToken: 600 },
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      resourceIndicators: {
        enabled: true,
        getResourceServerInfo: (_context, audience) => ({ scope: '', audience, accessTokenFormat: 'jwt' }),
      },
    },
    extraTokenClaims: (_context, { clientId }) => ({
      preferred_username: clientId,
      realm_access: { roles: roles[clientId] },
    }),
  });
}

/** `roles` are those of each client. `state.requests` lists the paths asked for, and `state.isDown` makes them fail. */
export async function startProvider(roles = {}) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const state = { requests: [], isDown: false };
  const keys = [];
  let current: { provider: Provider; privateKey: CryptoKey; kid: string };
  async function rotate(kid) {
    const { privateKey } = await generateKeyPair('RS256', { extractable: true });
    keys.unshift({ ...(await exportJWK(privateKey)), kid });
    current = { provider: providerFor(issuer, keys, roles), privateKey, kid };
    return privateKey;
  }
  const privateKey = await rotate('first');
  server.on('request', (request, response) => {
    state.requests.push(request.url);
    if (state.isDown) response.writeHead(502).end();
    else current.provider.callback()(request, response);
  });
  async function tokenFor(client, resource = AUDIENCE) {
    const response = await fetch(`${issuer}/token`, {
      method: 'POST',
      body: new URLSearchParams({ grant_type: 'client_credentials', resource }),
      headers: { authorization: `Basic ${btoa(`${client}:secret`)}` },
    });
    return (await response.json()).access_token;
  }
  /** An ID token, or with `logout` a logout token, as the provider makes it for the client itself. */
  async function identityTokenFor(client, use = 'idtoken') {
    const { IdToken, Client } = current.provider;
    const token = new IdToken({ sub: client }, { client: await Client.find(client) });
    token.mask = { sub: null };
    if (use === 'logout') token.set('events', { 'http://schemas.openid.net/event/backchannel-logout': {} });
    return token.issue({ use });
  }
  /** A token in another provider's shape, under this one's key. */
  const sign = (claims, header) =>
    new SignJWT({ iss: issuer, aud: AUDIENCE, ...claims })
      .setProtectedHeader({ alg: 'RS256', typ: 'JWT', kid: current.kid, ...header })
      .setIssuedAt()
      .setExpirationTime('1d')
      .sign(current.privateKey);
  return { issuer, privateKey, state, tokenFor, identityTokenFor, sign, rotate, stop };
}

export function siteFor(backend, issuer, options) {
  return siteWith(backend, concepts('a'), { oidc: { issuer, audience: AUDIENCE, ...options }, logLevel: 'silent' });
}
