// Defines the errors that a caller can act on, and reads the message and code of any other.

export type ErrorCode =
  | 'invalid'
  | 'unauthenticated'
  | 'forbidden'
  | 'not-found'
  | 'read-only'
  | 'conflict'
  | 'in-use'
  | 'stale'
  | 'too-large'
  | 'too-many'
  | 'unavailable';

export type ErrorDetails = Readonly<Record<string, unknown>>;

/** A failure that the caller can act on. Any other error is a defect of ours. */
export class TermariumError extends Error {
  override readonly name: string = 'TermariumError';
  readonly code: ErrorCode;
  readonly details: ErrorDetails;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message);
    this.code = code;
    this.details = details;
  }
}

export function invalid(message: string, details?: ErrorDetails): TermariumError {
  return new TermariumError('invalid', message, details);
}

export function notFound(message: string): TermariumError {
  return new TermariumError('not-found', message);
}

export function conflict(message: string, details?: ErrorDetails): TermariumError {
  return new TermariumError('conflict', message, details);
}

export function forbidden(message: string): TermariumError {
  return new TermariumError('forbidden', message);
}

/** For a value that the code around it guarantees; a miss is a defect, not bad input. */
export function required<T>(value: T | null | undefined, what: string): T {
  if (value === undefined || value === null) throw new Error(`Missing ${what}`);
  return value;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` that Node and the database drivers put on their errors. */
export function systemCodeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

function operationPrefix(index: number): string {
  return `operations[${index}]: `;
}

/** The same error, saying in its message and its details which operation of an edit failed. */
export function atOperation({ code, message, details }: TermariumError, index: number): TermariumError {
  return new TermariumError(code, operationPrefix(index) + message, { ...details, operation: index });
}

/** The message as it was before `atOperation`, for a reader who never saw the operations that a request became. */
export function withoutOperation(message: string, { operation }: { operation?: unknown }): string {
  return typeof operation === 'number' ? message.slice(operationPrefix(operation).length) : message;
}

export function stale(uri: string, details?: ErrorDetails & { revision: number }): TermariumError {
  const now = details ? `, and is now at revision ${details.revision}` : '';
  return new TermariumError('stale', `${uri} has changed since you read it${now}`, details && { uri, ...details });
}
