// From the editor's text to an HTTP call, and to the curl command that makes the same one.
import { type Fields, isFields } from './fields.js';

export type Action = 'solve' | 'check' | 'path';
export type Route = 'solve' | 'solve-batch' | 'check-nondegeneracy' | 'solve-path';

/** What a solve is to show beside its answer. */
export interface Extras {
  walk?: boolean;
  report?: boolean;
}

export interface Call {
  route: Route;
  url: string;
  contentType: string;
  body: string;
  /** The request as sent; empty unless it is a JSON object. */
  fields: Fields;
}

/** What only some routes take. It is left out for the others, so that one text serves every button. */
const TAKEN_BY = new Map<string, Route[]>([
  ['start', ['solve', 'solve-batch', 'solve-path']],
  ['gradientOf', ['solve', 'solve-batch']],
  ['report', ['solve', 'solve-batch']],
  ['cases', ['solve-batch']],
  ['direction', ['solve-path']],
  ['range', ['solve-path']],
  ['x', ['check-nondegeneracy']],
  ['method', ['solve', 'solve-batch', 'solve-path']],
  ['trace', ['solve', 'solve-batch']],
  ['maxIterations', ['solve', 'solve-batch', 'solve-path']],
  ['exact', ['check-nondegeneracy']],
]);

const ROUTES: Record<Action, Route> = { solve: 'solve', check: 'check-nondegeneracy', path: 'solve-path' };
const WALK_OPTIONS = { method: 'faces', trace: true };

/** Reads Python's bare Infinity too. Text that is not a JSON object goes to the service as it is. */
function parse(text: string): Fields | undefined {
  const quoted = text.replace(/"(?:[^"\\]|\\.)*"|-?Infinity/g, (token) =>
    token[0] === '"' ? token : `"${token}"`,
  );
  try {
    const value: unknown = JSON.parse(quoted.trim());
    return isFields(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

const keepFor = (route: Route, fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([key]) => TAKEN_BY.get(key)?.includes(route) ?? true));

/** Solve runs a request as what it is. */
function routeOf(action: Action, given: Fields = {}): Route {
  if (action !== 'solve') return ROUTES[action];
  return given.cases ? 'solve-batch' : given.direction ? 'solve-path' : 'solve';
}

export function prepareCall(action: Action, text: string, { walk, report }: Extras = {}): Call {
  const given = parse(text);
  const route = routeOf(action, given);
  const added = route === 'solve' ? { ...(walk && WALK_OPTIONS), ...(report && { report }) } : {};
  if (!given) {
    const isJson = /^\s*([[{]|$)/.test(text);
    const query = Object.entries(added).map(([name, value]) => `${name}=${value}`);
    const url = isJson || query.length === 0 ? route : `${route}?${query.join('&')}`;
    return { route, url, contentType: isJson ? 'application/json' : 'text/plain', body: text, fields: {} };
  }
  const fields = keepFor(route, given);
  const options = fields.options ?? {};
  if (isFields(options)) {
    const kept = { ...added, ...keepFor(route, options) };
    fields.options = Object.keys(kept).length > 0 ? kept : undefined;
  }
  return { route, url: route, contentType: 'application/json', body: JSON.stringify(fields), fields };
}

const shellQuote = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

/** The key itself is never shown, as the command is meant to be copied and passed on. */
export function curlCommand({ url, contentType, body }: Call, base: string, withKey: boolean): string {
  return [
    `curl ${shellQuote(new URL(url, base).href)}`,
    ...(withKey ? ['-H "Authorization: Bearer $API_KEY"'] : []),
    `-H 'Content-Type: ${contentType}'`,
    `--data-raw ${shellQuote(body)}`,
  ].join(' \\\n  ');
}
