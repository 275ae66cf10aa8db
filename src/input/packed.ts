// Packed numbers: base64 of little-endian doubles or 32-bit integers, which is how the arena holds them too.
import { base64Bytes, decodeBase64, findStray } from '../base64.js';
import { RequestError } from '../errors.js';
import { type F64, i32, type I32, uncleared } from '../linalg/arena.js';
import { isRecord } from './lists.js';
import { counted, describe, fault, fieldName, pointerTo, quote } from './wording.js';

const BYTES_EACH = { float64: 8, int32: 4 };
type Packing = keyof typeof BYTES_EACH;

/** Base64 whose length is known to be that of `count` numbers, and whose characters are still unread. */
export interface Packed {
  readonly text: string;
  readonly count: number;
  readonly path: string;
}

export const isPacked = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && (value.float64 !== undefined || value.int32 !== undefined);

/** Habits of other encoders, told by the text at the first stray character. */
const CAUSES: [RegExp, string][] = [
  [/^=*\s/, 'Remove the line breaks and spaces.'],
  [/^[-_]/, 'Use the standard alphabet, with + and /, not the one for URLs.'],
  [/^'/, "From Python, decode the bytes with .decode(): str() gives b'…'."],
  [/^=/, 'Padding belongs at the end: join the bytes first, and encode them once.'],
];

function strayCharacter({ text, path }: Pick<Packed, 'text' | 'path'>): RequestError | undefined {
  const at = findStray(text);
  if (at < 0) return undefined;
  const mend =
    CAUSES.find(([sign]) => sign.test(text.slice(at, at + 3)))?.[1] ?? "Send base64 of the numbers' bytes.";
  return fault('invalid_base64', path, `is not base64: it has ${quote(text[at])} at index ${at}. ${mend}`);
}

/** A stray character is the likelier cause of a wrong length, so it is named first. */
export const wrongLength = (packed: Packed, predicate: string): RequestError =>
  strayCharacter(packed) ?? fault('wrong_size', packed.path, predicate);

export function measurePacked(given: unknown, packing: Packing, parent: string): Packed {
  const path = `${parent}/${packing}`;
  // R wraps a string in an array.
  const text: unknown = Array.isArray(given) && given.length === 1 ? given[0] : given;
  if (typeof text !== 'string')
    throw fault(
      'wrong_type',
      path,
      `is ${describe(given)}. It must be a string: base64 of the numbers' bytes.`,
    );
  const [bytes, each] = [base64Bytes(text), BYTES_EACH[packing]];
  const packed = { text, count: bytes / each, path };
  if (Number.isInteger(packed.count)) return packed;
  throw wrongLength(
    packed,
    `holds ${counted(bytes, 'byte')}, but each number takes ${each}. ` +
      `Convert the numbers to ${packing} before encoding them, and check that the text is whole.`,
  );
}

/** `out` has room for exactly its numbers. */
export function unpackInto<Out extends Float64Array | Int32Array>(packed: Packed, out: Out): Out {
  if (decodeBase64(packed.text, new Uint8Array(out.buffer, out.byteOffset, out.byteLength))) return out;
  throw strayCharacter(packed)!;
}

/** The entries of `{float64}` or `{int32}`, in the arena. Undefined if there are none. */
export function unpackVector(fields: Record<string, unknown>, path: string): F64 | I32 | undefined {
  const packing = fields.float64 === undefined ? 'int32' : 'float64';
  const other = Object.keys(fields).find((key) => key !== packing && fields[key] !== undefined);
  if (other !== undefined) {
    const mend = `${fieldName(path)} is a packed vector, so send "${packing}" alone.`;
    throw new RequestError('unknown_field', `Unknown field ${quote(other)}. ${mend}`, pointerTo(path, other));
  }
  const packed = measurePacked(fields[packing], packing, path);
  if (packed.count === 0) return undefined;
  return unpackInto(packed, packing === 'float64' ? uncleared(packed.count) : i32(packed.count));
}
