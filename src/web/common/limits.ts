// Holds the lengths that forms keep to, so that the server does not refuse what they send.

export const MIN_PASSWORD_LENGTH = 10;
export const MAX_COMMENT_LENGTH = 20_000;
/** The summary of a change in the history. */
export const MAX_SUMMARY_LENGTH = 1000;
/** These two parts of a summary leave room for each other. */
export const MAX_QUOTED_TITLE_LENGTH = 80;
export const MAX_REASON_LENGTH = 800;
