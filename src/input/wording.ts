// Pieces of error messages. None of this runs for a sound request.
import { RequestError } from '../errors.js';

const QUOTED_CHARACTERS = 40;

export const clip = (text: string): string =>
  text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text;

/** Control characters, and those that end a line or reorder the text round them. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** The caller's text, with anything that a terminal would act on written as JSON escapes it. */
export const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The caller's text, short and with control characters escaped. */
export const quote = (text: string): string => printable(JSON.stringify(clip(text)));

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`;

export function describe(value: unknown): string {
  if (typeof value === 'string') return `the string ${quote(value)}`;
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return String(value);
  if (value === undefined) return 'missing';
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** A JSON Pointer as a programmer would write it: /A/rows/3 is A.rows[3]. */
export function fieldName(path: string): string {
  return path === ''
    ? 'The request'
    : path
        .slice(1)
        .replace(/\/(\d+)/g, '[$1]')
        .replaceAll('/', '.');
}

export const pointerTo = (path: string, key: string): string =>
  `${path}/${clip(key).replaceAll('~', '~0').replaceAll('/', '~1')}`;

/** An error whose message begins with the name of the field at `path`. */
export const fault = (code: string, path: string, predicate: string): RequestError =>
  new RequestError(code, `${fieldName(path)} ${predicate}`, path);

export function notFinite(value: unknown, path: string): RequestError {
  let mend = 'It must be a finite number.';
  if (Number.isNaN(value) || value === 'NaN' || value === 'NA') {
    mend = 'It must be a number: look for a missing value or a 0/0 in the data that it came from.';
  } else if (value === null) {
    mend += ' Null is never read as 0, and is how some JSON writers put NaN or Infinity.';
  } else if (typeof value === 'string' && value.trim() !== '' && Number.isFinite(Number(value))) {
    mend += ' Write it without quotes.';
  }
  return fault('invalid_number', path, `is ${describe(value)}. ${mend}`);
}

export function editDistance(from: string, to: string): number {
  let previous = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      row.push(Math.min(row[j] + 1, previous[j + 1] + 1, previous[j] + (from[i] === to[j] ? 0 : 1)));
    }
    previous = row;
  }
  return previous[to.length];
}
