// JSON.stringify a piece at a time. A small request can have a vast answer, which as one string would not fit.
import { PIECE_LENGTH } from '../text.js';

/** With its comma. No number is longer than -0.0000012345678901234567. */
const SCALAR_LENGTH = 26;
/** A control character is written as \u0000. */
const ESCAPE_LENGTH = 6;

export type Write = (text: string) => void;

/** A bound on the length of a value's JSON. The count stops once it is past PIECE_LENGTH. */
function mostLength(value: unknown): number {
  if (typeof value === 'string') return ESCAPE_LENGTH * value.length + 3;
  if (typeof value !== 'object' || value === null) return SCALAR_LENGTH;
  let length = 3;
  if (Array.isArray(value)) {
    for (let k = 0; k < value.length && length <= PIECE_LENGTH; k++) length += mostLength(value.at(k));
  } else {
    for (const key in value) length += mostLength(key) + mostLength(value[key as keyof object]);
  }
  return length;
}

export const isOnePiece = (value: unknown): boolean => mostLength(value) <= PIECE_LENGTH;

/** Without the brackets or quotes. */
const inside = (value: unknown[] | string): string => JSON.stringify(value).slice(1, -1);

/** A surrogate pair that is cut in two is written as two escapes, which a reader joins again. */
function writeString(text: string, write: Write): void {
  write('"');
  for (let from = 0; from < text.length; from += PIECE_LENGTH)
    write(inside(text.slice(from, from + PIECE_LENGTH)));
  write('"');
}

function writeList(list: unknown[], write: Write): void {
  write('[');
  for (let from = 0, to = 0; from < list.length; from = to) {
    if (from > 0) write(',');
    let length = 0;
    while (to < list.length && (length += mostLength(list.at(to))) <= PIECE_LENGTH) to++;
    if (to > from) write(inside(list.slice(from, to)));
    else writeJson(list.at(to++), write);
  }
  write(']');
}

export const fieldsOf = (object: object): [string, unknown][] =>
  Object.entries(object).filter(([, field]) => field !== undefined);

function writeObject(object: object, write: Write): void {
  write('{');
  fieldsOf(object).forEach(([key, field], k) => {
    write(`${k > 0 ? ',' : ''}${JSON.stringify(key)}:`);
    writeJson(field, write);
  });
  write('}');
}

/** `value` is plain data: objects, arrays, strings and scalars. */
export function writeJson(value: unknown, write: Write): void {
  if (isOnePiece(value)) write(JSON.stringify(value));
  else if (typeof value === 'string') writeString(value, write);
  else if (Array.isArray(value)) writeList(value, write);
  else writeObject(value as object, write);
}
