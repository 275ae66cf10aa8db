// From the bytes of a body or a file to a request.
import { RequestError } from '../errors.js';
import { type Query, withQuery } from './query.js';

export interface BodyOptions {
  readonly contentType?: string;
  readonly contentEncoding?: string;
  /** Laid over the request's `options`. */
  readonly query?: Query;
  /** The most bytes allowed, after decompression. */
  readonly maxBytes: number;
}

/** The request in `bytes`. Its arrays may be in the arena, so call this and use the result in one `scoped`. */
export function parseBody(bytes: Uint8Array, { query }: BodyOptions): unknown {
  let request: unknown;
  try {
    request = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new RequestError('invalid_json', 'The body is not valid JSON.');
  }
  return withQuery(request, query);
}
