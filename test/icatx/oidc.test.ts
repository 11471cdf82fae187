import { decodeJwt, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { expect, test } from 'vitest';
import { apiClient } from '../support/http.js';
import { siteFor, startProvider } from '../support/identity-provider.js';
import { BACKENDS } from '../support/places.js';
import { V } from '../support/rdf.js';
import { icat } from './client.js';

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
