/** A request that cannot be served as it stands. The message says what is wrong and how to mend it. */
export class RequestError extends Error {
  override readonly name: string = 'RequestError';

  constructor(
    readonly code: string,
    message: string,
    /** A JSON Pointer into the request. */
    readonly path?: string,
  ) {
    super(message);
  }
}

/** A well-formed request that is past a stated limit of size or memory. */
export class LimitError extends RequestError {
  override readonly name = 'LimitError';
}
