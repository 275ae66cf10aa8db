// Base64, decoded to where the caller wants it. Buffer is Node's only and skips what it cannot read, and atob
// makes a second string as long as the first.

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
/** The six bits of each UTF-16 code unit, or −1. */
const DIGITS = new Int8Array(2 ** 16).fill(-1);
for (let digit = 0; digit < ALPHABET.length; digit++) DIGITS[ALPHABET.charCodeAt(digit)] = digit;

/** The length without padding, which may be left out. */
const countDigits = (text: string): number =>
  text.length - (text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0);

/** How many bytes the text holds. It is a fraction where one digit is left over, which no encoder writes. */
export function base64Bytes(text: string): number {
  const digits = countDigits(text);
  return digits % 4 === 1 ? 0.75 * digits : Math.floor(0.75 * digits);
}

/** The index of the first character that has no place in base64, or −1. */
export function findStray(text: string): number {
  const at = text.search(/[^A-Za-z0-9+/]/);
  return at < countDigits(text) ? at : -1;
}

/** Fills `out`, which has `base64Bytes(text)` bytes. Returns false if the text has a stray character. */
export function decodeBase64(text: string, out: Uint8Array): boolean {
  const digitAt = (at: number): number => DIGITS[text.charCodeAt(at)];
  let signs = 0;
  let at = 0;
  let to = 0;
  for (; to + 3 <= out.length; at += 4, to += 3) {
    const bits = (digitAt(at) << 18) | (digitAt(at + 1) << 12) | (digitAt(at + 2) << 6) | digitAt(at + 3);
    signs |= bits;
    out[to] = bits >> 16;
    out[to + 1] = bits >> 8;
    out[to + 2] = bits;
  }
  for (let shift = 2; to < out.length; at++, shift += 2) {
    signs |= digitAt(at) | digitAt(at + 1);
    out[to++] = (digitAt(at) << shift) | (digitAt(at + 1) >> (6 - shift));
  }
  return signs >= 0;
}
