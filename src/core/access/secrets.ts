// Makes tokens, and hashes tokens and passwords.

import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { invalid } from '../../model/errors.js';

const MIN_PASSWORD_LENGTH = 10;
const MAX_PASSWORD_LENGTH = 1000;
const SCRYPT = { cost: 2 ** 15, blockSize: 8, parallelization: 3 };
const SCRYPT_MAX_MEMORY = 2 ** 28;
const TOKEN_BYTES = 32;
const SALT_BYTES = 16;
const HASH_BYTES = 32;

export function newToken(): string {
  return `tm_${randomBytes(TOKEN_BYTES).toString('base64url')}`;
}

/** Tokens are random, so a fast hash is enough. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

function derive(password: string, salt: string, options: typeof SCRYPT): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFKC'), salt, HASH_BYTES, { ...options, maxmem: SCRYPT_MAX_MEMORY }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

/** The parameters are stored with the hash, so that they can be raised later. */
export async function hashPassword(password: string): Promise<string> {
  if (password.length < MIN_PASSWORD_LENGTH || password.length > MAX_PASSWORD_LENGTH) {
    throw invalid(`password: it must have ${MIN_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} characters`);
  }
  const salt = randomBytes(SALT_BYTES).toString('hex');
  const key = await derive(password, salt, SCRYPT);
  return ['scrypt', SCRYPT.cost, SCRYPT.blockSize, SCRYPT.parallelization, salt, key.toString('hex')].join('$');
}

/** Takes as long without a hash as with one, so that the time does not tell which users exist. */
export async function verifyPassword(password: string, stored: string | null): Promise<boolean> {
  const [, cost, blockSize, parallelization, salt = '', key] = stored?.split('$') ?? [];
  const options =
    key === undefined
      ? SCRYPT
      : { cost: Number(cost), blockSize: Number(blockSize), parallelization: Number(parallelization) };
  const derived = await derive(password, salt, options);
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'hex'));
}
