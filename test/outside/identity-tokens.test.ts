// Which tokens of an OpenID Connect provider count, whom they name, and how its keys are fetched.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { AUDIENCE, siteFor, startProvider } from '../support/identity-provider.js';
import { BACKENDS } from '../support/places.js';

const LOGOUT = { 'http://schemas.openid.net/event/backchannel-logout': {} };

/** The holder as `name role`, or the status of the refusal. */
async function holderOf(site, token) {
  const { status, body } = await site.withKey(token).send('GET', '/users');
  return status === 200 ? `${body.items[0].name} ${body.items[0].role}` : status;
}

/** Stops the clock, and returns a way to move it on. */
function heldClock() {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  return (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);
}

describe.each(BACKENDS)('on %s', (backend) => {
  test("a provider's ID and logout tokens are refused, and leave the user's role and keys alone", async () => {
    const provider = await startProvider({ [AUDIENCE]: ['editor'] });
    const site = await siteFor(backend, provider.issuer);
    const claims = { sub: AUDIENCE, client_id: AUDIENCE, realm_access: { roles: ['editor'] } };
    expect(await holderOf(site, await provider.sign(claims, { typ: 'at+jwt' }))).toBe('urn-x-termarium editor');
    const { key } = await site.ok('POST', '/users/urn-x-termarium/keys', { body: {} });
    for (const use of ['idtoken', 'logout']) {
      const { status, body } = await site.withKey(await provider.identityTokenFor(AUDIENCE, use)).send('GET', '/users');
      expect([status, body.detail], use).toEqual([401, expect.stringMatching(/not an access token|"exp"/)]);
    }
    expect(await holderOf(site, key)).toBe('urn-x-termarium editor');
  });

  test('the access tokens of Keycloak, Auth0 and Entra count under readable names, and their other tokens do not', async () => {
    const { issuer, sign } = await startProvider();
    const site = await siteFor(backend, issuer, { roleClaim: 'roles' });
    const auth0 = { aud: [AUDIENCE, `${issuer}/userinfo`], azp: 'spa', scope: 'openid profile' };
    const entra = { oid: 'o-1', tid: 't-1', uti: 'u-1' };
    const tokens = [
      ['kim', { sub: 'k1', typ: 'Bearer', azp: AUDIENCE, nonce: 'n', sid: 's', preferred_username: 'kim' }],
      ['kai', { sub: 'k2', typ: 'Bearer', preferred_username: 'kai' }, { typ: 'application/AT+JWT' }],
      [401, { sub: 'k1', typ: 'ID', azp: 'web', aud: ['web', AUDIENCE], sid: 's', preferred_username: 'kim' }],
      [401, { sub: 'k1', typ: 'Logout', sid: 's', events: LOGOUT }],
      [401, { sub: 'k1', typ: 'Refresh', azp: 'web', scope: 'openid' }],
      [401, { sub: 'k1', azp: 'web' }, { typ: 'logout+jwt' }],
      ['auth0-123', { ...auth0, sub: 'auth0|123' }],
      ['ada', { ...auth0, sub: 'google-oauth2|7', 'https://terms.example/nickname': 'ada' }],
      ['auth0-9', { sub: 'auth0|9', azp: 'spa' }],
      ['robot', { sub: 'robot@clients', azp: 'robot', gty: 'client-credentials' }],
      [401, { sub: 'auth0|123', nickname: 'ada', sid: 's' }],
      [401, { sub: 'auth0|123', azp: AUDIENCE }],
      [401, { sub: 'auth0|123', aud: ['spa', AUDIENCE], azp: 'spa', nonce: 'n' }],
      ['eve-x.example', { ...entra, sub: 'e1', ver: '1.0', appid: 'a', appidacr: '0', scp: 'r', upn: 'eve@x.example' }],
      ['Émile-Roux', { ...entra, sub: 'e2', ver: '2.0', azp: AUDIENCE, azpacr: '0', scp: 'r', name: 'Émile Roux' }],
      ['app-7', { ...entra, sub: 'o-1', ver: '1.0', appid: 'app-7', appidacr: '1' }],
      [401, { ...entra, sub: 'e2', ver: '2.0', name: 'Émile Roux', preferred_username: 'emile@x.example' }],
      [401, { ...entra, sub: 'e1', ver: '1.0', at_hash: 'h', unique_name: 'eve@x.example' }],
    ];
    for (const [holder, claims, header] of tokens) {
      const found = await holderOf(site, await sign({ ...claims, roles: ['editor'] }, header));
      expect(found, JSON.stringify(claims)).toBe(holder === 401 ? 401 : `${holder} editor`);
    }
  });
});

test('the paths of the role and the name may lead through names with dots', async () => {
  const { issuer, sign } = await startProvider();
  const paths = { roleClaim: 'resource_access.terms.example.org.roles', nameClaim: 'https://x.example/who.login' };
  const site = await siteFor('sqlite', issuer, paths);
  const claims = {
    typ: 'Bearer',
    preferred_username: 'usual',
    resource_access: { terms: { roles: ['root'] }, 'terms.example.org': { roles: ['editor'] } },
  };
  const named = await sign({ ...claims, sub: '1', 'https://x.example/who': { login: 'chosen' } });
  expect(await holderOf(site, named)).toBe('chosen editor');
  expect(await holderOf(site, await sign({ ...claims, sub: '2' }))).toBe('usual editor');
});

test('a provider that is down is asked less and less often, and the keys that it gave count for an hour', async () => {
  const { issuer, state, sign } = await startProvider();
  const site = await siteFor('sqlite', issuer);
  const token = await sign({ sub: 'ann', typ: 'Bearer' });
  const pass = heldClock();
  const attempt = async (seconds) => {
    pass(seconds);
    return [await holderOf(site, token), state.requests.splice(0).length];
  };
  state.isDown = true;
  expect([await attempt(0), await attempt(0), await attempt(1), await attempt(1)]).toEqual([
    [503, 1],
    [503, 0],
    [503, 1],
    [503, 0],
  ]);
  state.isDown = false;
  expect(await attempt(1)).toEqual(['ann guest', 2]);
  state.isDown = true;
  expect([await attempt(900), await attempt(0), await attempt(3600)]).toEqual([
    ['ann guest', 1],
    ['ann guest', 0],
    [503, 1],
  ]);
});

test('a key that was made a moment ago counts, and unknown keys cause few fetches', async () => {
  const { issuer, state, sign, rotate, tokenFor } = await startProvider({ pipeline: ['user'] });
  const site = await siteFor('sqlite', issuer);
  const pass = heldClock();
  expect(await holderOf(site, await tokenFor('pipeline'))).toBe('pipeline user');
  await rotate('second');
  expect(await holderOf(site, await tokenFor('pipeline'))).toBe('pipeline user');
  state.requests.length = 0;
  for (let number = 0; number < 8; number++)
    expect(await holderOf(site, await sign({ sub: 'ann', typ: 'Bearer' }, { kid: `unknown-${number}` }))).toBe(401);
  expect(state.requests).toEqual(['/jwks', '/jwks', '/jwks']);
  pass(10);
  await rotate('third');
  expect(await holderOf(site, await tokenFor('pipeline'))).toBe('pipeline user');
});
