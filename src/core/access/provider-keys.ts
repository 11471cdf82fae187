// Fetches and keeps the signing keys of an OpenID Connect provider, without flooding it when it is down.

import { createRemoteJWKSet, errors, type JWTVerifyGetKey } from 'jose';
import { z } from 'zod';
import { messageOf, TermariumError } from '../../model/errors.js';

const TIMEOUT_MS = 5000;
const FRESH_MS = 10 * 60_000;
/** While the provider is down, the keys that it gave last go on counting up to this age. */
const USABLE_MS = 60 * 60_000;
/** The pause after a failure doubles from the first to the longest. */
const PAUSE_MS = { first: 1000, longest: 30_000 };
/** Anyone can send a token that names an unknown key, so only a few fetches in a while may fail to bring it. */
const VAIN_FETCHES = { most: 3, withinMs: 10_000 };

const discovery = z.object({ issuer: z.string(), jwks_uri: z.url() });

export function unusableProvider(cause: unknown, retryAfter?: number): TermariumError {
  return new TermariumError('unavailable', `The identity provider cannot be used: ${messageOf(cause)}`, { retryAfter });
}

async function keysUrlOf(issuer: string): Promise<URL> {
  const response = await fetch(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`, {
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (!response.ok) throw new Error(`its configuration answers ${response.status}`);
  const found = discovery.parse(await response.json());
  if (found.issuer !== issuer) throw new Error(`it calls itself ${found.issuer}`);
  return new URL(found.jwks_uri);
}

interface KeySet {
  find: JWTVerifyGetKey;
  fetchedAt: number;
}

type KeyRequest = Parameters<JWTVerifyGetKey>;
type Key = Awaited<ReturnType<JWTVerifyGetKey>>;

export class ProviderKeys {
  private readonly issuer: string;
  private url: URL | undefined;
  private known: KeySet | undefined;
  private fetching: Promise<KeySet> | undefined;
  private outage: { cause: unknown; pauseMs: number; until: number } | undefined;
  private vainFetches: KeySet[] = [];

  constructor(issuer: string) {
    this.issuer = issuer;
  }

  /** A key that is not known may have been made a moment ago, so the provider is asked again at once. */
  async keyFor(...request: KeyRequest): Promise<Key> {
    const earlier = this.known;
    const keys = await this.usableKeys();
    try {
      return await keys.find(...request);
    } catch (error) {
      this.vainFetches = this.vainFetches.filter(({ fetchedAt }) => Date.now() - fetchedAt < VAIN_FETCHES.withinMs);
      const mayAsk = keys === earlier && this.vainFetches.length < VAIN_FETCHES.most;
      if (!(error instanceof errors.JWKSNoMatchingKey && mayAsk)) throw error;
    }
    const renewed = await this.renew();
    try {
      return await renewed.find(...request);
    } catch (error) {
      if (!this.vainFetches.includes(renewed)) this.vainFetches.push(renewed);
      throw error;
    }
  }

  private async usableKeys(): Promise<KeySet> {
    const { known } = this;
    const age = Date.now() - (known?.fetchedAt ?? 0);
    if (!known || age >= USABLE_MS) return this.renew();
    return age < FRESH_MS ? known : this.renew().catch(() => known);
  }

  /** Requests that come together share one fetch. */
  private async renew(): Promise<KeySet> {
    const wait = (this.outage?.until ?? 0) - Date.now();
    if (wait > 0) throw unusableProvider(this.outage?.cause, Math.ceil(wait / 1000));
    this.fetching ??= this.fetchKeys().finally(() => {
      this.fetching = undefined;
    });
    return this.fetching;
  }

  private async fetchKeys(): Promise<KeySet> {
    try {
      this.url ??= await keysUrlOf(this.issuer);
      // The set never fetches by itself, since that would go round the pauses.
      const never = Number.POSITIVE_INFINITY;
      const options = { timeoutDuration: TIMEOUT_MS, cacheMaxAge: never, cooldownDuration: never };
      const find = createRemoteJWKSet(this.url, options);
      await find.reload();
      this.outage = undefined;
      this.known = { find, fetchedAt: Date.now() };
      return this.known;
    } catch (cause) {
      const pauseMs = this.outage ? Math.min(2 * this.outage.pauseMs, PAUSE_MS.longest) : PAUSE_MS.first;
      this.outage = { cause, pauseMs, until: Date.now() + pauseMs };
      // The keys may have moved.
      this.url = undefined;
      throw unusableProvider(cause, pauseMs / 1000);
    }
  }
}
