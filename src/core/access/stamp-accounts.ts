// Finds the accounts behind the names in stamps.

import { unique } from '../../model/iterables.js';
import { accountsNamed } from '../../store/records/accounts.js';
import type { Database } from '../database.js';

/** Gives the URI of the account that had the name at that time, if it still exists. */
export type AccountAt = (name: string, at: number) => string | undefined;

/** Without names it takes no query. */
export async function accountsBehind(database: Database, names: string[]): Promise<AccountAt> {
  const found = names.length === 0 ? [] : await accountsNamed(database.reader, unique(names));
  const accounts = new Map(found.map((account) => [account.name, account]));
  return (name, at) => {
    const account = accounts.get(name);
    return account && account.createdAt <= at ? account.uri : undefined;
  };
}
