// Holds the limits that several APIs put on their parameters.

/** The largest offset, limit or position that both databases take. */
export const MAX_INT32: number = 2 ** 31 - 1;
