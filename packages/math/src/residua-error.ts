/** Why a call failed. A code never changes its meaning; the wording of a message may. */
export type ErrorCode =
  | 'INVALID_OPTION'
  | 'INVALID_MATRIX'
  | 'INVALID_MODEL'
  | 'INVALID_SCENARIO'
  | 'INVALID_CHECKPOINT'
  | 'INVALID_FRAME'
  | 'INVALID_MESSAGE'
  | 'INVALID_TABLE'
  | 'AMBIGUOUS_TABLE'
  | 'MISSING_COLUMN'
  | 'TOO_FEW_ROWS'
  | 'SHAPE_MISMATCH'
  | 'NEWER_FORMAT'
  | 'CHECKPOINT_MISMATCH'
  | 'NO_SOLUTION'
  | 'NOT_CONVERGED'
  | 'UNSTABLE'
  | 'DIVERGED'
  | 'LIMIT_EXCEEDED'
  | 'MISSING_PEER'
  | 'CONNECTION_FAILED'
  | 'FILE_ACCESS'
  | 'PROPERTY_FAILED';

/** Every error that the library raises. Branch on `code`; show `message`. */
export class ResiduaError extends Error {
  override readonly name: string = 'ResiduaError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { readonly cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A `ResiduaError` with `place` before its message. Any other error is not ours to reword, and comes back as it is. */
export function withPlace(place: string, error: unknown): unknown {
  if (!(error instanceof ResiduaError)) return error;
  return new ResiduaError(error.code, `${place}: ${error.message}`, { cause: error });
}
