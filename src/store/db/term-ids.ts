// Defines how a term's id is made from its resource's. It has no imports, because every SQLite thread loads it.

/**
 * A term's id is its resource's id times this, plus a number. So a resource's terms lie together, need no
 * index of their own, and an index entry tells whose term it is.
 */
export const TERM_STRIDE = 0x10000;

/** The terms that a resource goes by have the numbers below this. */
export const FIRST_UNSHOWN = 0x400;

/** The bits of a rank that hold the term's id. */
export const RANK_ID_BITS = 48;
