// Options from a query string or a command line.
import { RequestError } from '../errors.js';
import { isEmpty, isRecord } from '../input/lists.js';
import { quote } from '../input/wording.js';

/** A parsed query string. A repeated parameter is an array. */
export type Query = Readonly<Record<string, unknown>>;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** The JSON value that the text spells. The request's schema then judges it like any other option. */
function valueOf(key: string, text: unknown): unknown {
  if (Array.isArray(text)) {
    throw new RequestError(
      'invalid_value',
      `The query string has ${quote(key)} more than once. Give it once.`,
    );
  }
  if (typeof text !== 'string') return text;
  // A bare `?trace` is a flag, and Python's requests writes True.
  if (/^(true|false|)$/i.test(text)) return text.toLowerCase() !== 'false';
  return DECIMAL.test(text) ? Number(text) : text;
}

/** The request with the query's options laid over its own. */
export function withQuery(request: unknown, query: Query | undefined): unknown {
  const given = Object.entries(query ?? {}).filter(([, text]) => text !== undefined);
  if (given.length === 0 || !isRecord(request)) return request;
  const own = isEmpty(request.options) ? {} : request.options;
  if (!isRecord(own)) return request;
  const options = Object.fromEntries(given.map(([key, text]) => [key, valueOf(key, text)]));
  return { ...request, options: { ...own, ...options } };
}
