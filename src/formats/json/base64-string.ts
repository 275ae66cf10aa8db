// The string of packed numbers, which is most of its body, found without a loop over its bytes.
import { isAscii } from 'node:buffer';
import { charge } from '../../linalg/arena.js';
import { decodedBytes } from '../text.js';

export const PACKED_KEYS = new Set(['float64', 'int32']);

/** The string that opens at `at`, if it is ASCII with no escape. The decoder refuses any control character. */
export function base64StringAt(source: Buffer, at: number): string | undefined {
  const end = source.indexOf('"', at + 1);
  const bytes = source.subarray(at + 1, end);
  if (end < 0 || bytes.includes('\\') || !isAscii(bytes)) return undefined;
  charge(decodedBytes(bytes.length, false));
  return bytes.toString('latin1');
}
