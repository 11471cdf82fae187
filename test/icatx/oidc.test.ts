import { once } from 'node:events';
import { createServer } from 'node:http';
import { decodeJwt, exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import Provider from 'oidc-provider';
import { expect, onTestFinished, test } from 'vitest';
import { apiClient } from '../support/http.js';
import { BACKENDS, emptyLocation } from '../support/places.js';
import { concepts, V } from '../support/rdf.js';
import { openSite } from '../support/site.js';
import { icat } from './client.js';

async function startProvider(roles) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  const provider = new Provider(issuer, {
    jwks: { keys: [{ ...(await exportJWK(privateKey)), kid: 'first' }] },
    clients: Object.keys(roles).map((id) => ({
      client_id: id,
      client_secret: 'secret',
      grant_types: ['client_credentials'],
      redirect_uris: [],
      response_types: [],
    })),
    ttl: { ClientCredentials: 600 },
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
  server.on('request', provider.callback());
  async function tokenFor(client, resource = 'urn:x:termarium') {
    const body = new URLSearchParams({ grant_type: 'client_credentials', resource });
    return (
      await (
        await fetch(`${issuer}/token`, {
          method: 'POST',
          body,
          headers: { authorization: `Basic ${btoa(`${client}:secret`)}` },
        })
      ).json()
    ).access_token;
  }
  return { issuer, privateKey, tokenFor, stop };
}

async function siteFor(backend, issuer) {
  const site = await openSite(await emptyLocation(backend), {
    oidc: { issuer, audience: 'urn:x:termarium' },
    logLevel: 'silent',
  });
  onTestFinished(site.close);
  await site.load(concepts('a'));
  return site;
}

test.each(BACKENDS)("on %s, a provider's tokens count on every API, with the role that they name", async (backend) => {
  const roles = { pipeline: ['offline_access', 'editor', 'administrator'], admin: [] };
  const { issuer, privateKey, tokenFor } = await startProvider(roles);
  const site = await siteFor(backend, issuer);
  const token = await tokenFor('pipeline');
  const edit = async (key) =>
    (
      await icat(site, '/icatx/api', 'v', key).sendEntity({
        entityUri: `${V}a`,
        diagnosticCriteria: String(Math.random()),
      })
    ).status;
  expect([await edit(token), (await icat(site).history('a'))[0].userId, await edit(site.key)]).toEqual([
    200,
    'pipeline',
    200,
  ]);
  const api = apiClient(site.url, '', token);
  for (const path of ['/openskos/user', '/v2/authentication', '/api/v1/users'])
    expect((await api.send('GET', path)).status, path).toBe(200);
  expect((await api.send('PUT', '/languages/fi', { body: { name: 'Finnish' } })).status).toBe(200);

  const namesake = await tokenFor('admin');
  expect([await edit(namesake), await apiClient(site.url, '/openskos', namesake).get('/user')]).toMatchObject([
    403,
    { 'foaf:accountName': ['admin-2'], 'openskos:role': 'guest' },
  ]);

  const claims = decodeJwt(token);
  const signed = (changes, key = privateKey) =>
    new SignJWT({ ...claims, ...changes }).setProtectedHeader({ alg: 'RS256', kid: 'first' }).sign(key);
  const bad = [
    await tokenFor('pipeline', 'urn:x:another'),
    await signed({ exp: claims.iat - 60 }),
    await signed({ iss: `${issuer}/other` }),
    await signed({}, (await generateKeyPair('RS256')).privateKey),
    new UnsecuredJWT(claims).encode(),
    'not.a.token',
  ];
  for (const each of bad) expect(await edit(each)).toBe(401);
  roles.pipeline = ['user'];
  expect(await edit(await tokenFor('pipeline'))).toBe(403);
  await site.ok('PATCH', '/users/pipeline', { body: { disabled: true } });
  expect(await edit(token)).toBe(401);
});

test('a provider that is down gives 503, and keys go on working', async () => {
  const { issuer, tokenFor, stop } = await startProvider({ pipeline: [] });
  const [site, token] = [await siteFor('sqlite', issuer), await tokenFor('pipeline')];
  stop();
  expect([
    (await icat(site, '/icat', 'v', token).fetchEntity('a')).status,
    (await icat(site).fetchEntity('a')).status,
  ]).toEqual([503, 200]);
});
