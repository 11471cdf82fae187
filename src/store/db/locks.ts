// Names the keys for `Dialect.lock`. A project's key is its id, which is positive, so these never clash with one.

/** For changes that reach beyond one project, such as migrating, or giving out a project's or an institution's code. */
export const DATABASE_LOCK = 0;

/** For changes to users and their credentials. */
export const ACCOUNTS_LOCK = -1;

/** For the counts of wrong passwords. */
export const PASSWORDS_LOCK = -2;
