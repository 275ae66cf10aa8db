// What a query string, a form's fields or a command line add to a request.
import { RequestError } from '../errors.js';
import { isEmpty, isRecord } from '../input/lists.js';
import { quote } from '../input/wording.js';
import { parseJson } from './json/parse.js';
import type { Sense } from './model-file.js';

/** A parsed query string. A repeated parameter is an array, and a form's JSON is still bytes. */
export type Query = Readonly<Record<string, unknown>>;

/** The fields of a request that a model file has no way to state, which are therefore given beside it as JSON. */
export const JSON_FIELDS = ['cases', 'direction', 'range', 'gradientOf'];
/** Every other parameter is an option. */
export const QUERY_FIELDS = ['sense', 'maxNonzeros', ...JSON_FIELDS];

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** The JSON value that the text spells. The request's schema then judges it like any other option. */
function valueOf(key: string, text: unknown): unknown {
  if (Array.isArray(text)) {
    throw new RequestError(
      'invalid_value',
      `The query string has ${quote(key)} more than once. Give it once.`,
    );
  }
  if (Buffer.isBuffer(text)) return jsonIn(key, text);
  if (typeof text !== 'string') return text;
  if (JSON_FIELDS.includes(key)) return jsonIn(key, Buffer.from(text));
  // A bare `?trace` is a flag, and Python's requests writes True.
  if (/^(true|false|)$/i.test(text)) return text.toLowerCase() !== 'false';
  return DECIMAL.test(text) ? Number(text) : text;
}

function jsonIn(key: string, text: Buffer): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    if (!(error instanceof RequestError) || error.code !== 'invalid_json') throw error;
    throw new RequestError(error.code, `${key} must be given as JSON. ${error.message}`, `/${key}`);
  }
}

/** Any other value is left for the request's schema to refuse. */
export function senseIn(query: Query | undefined): Sense | undefined {
  return query?.sense === 'minimize' || query?.sense === 'maximize' ? query.sense : undefined;
}

/** The request with the query's fields and options laid over its own. */
export function withQuery(request: unknown, query: Query | undefined): unknown {
  const given = Object.entries(query ?? {}).filter(([, text]) => text !== undefined);
  if (given.length === 0 || !isRecord(request)) return request;
  const own = isEmpty(request.options) ? {} : request.options;
  if (!isRecord(own)) return request;
  const values = given.map(([key, text]) => [key, valueOf(key, text)] as const);
  const fields = Object.fromEntries(values.filter(([key]) => QUERY_FIELDS.includes(key)));
  const options = Object.fromEntries(values.filter(([key]) => !QUERY_FIELDS.includes(key)));
  return { ...request, ...fields, options: { ...own, ...options } };
}
