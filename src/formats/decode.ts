// Undoes compression and text encodings.
import { constants } from 'node:buffer';
import { brotliDecompressSync, gunzipSync, inflateSync } from 'node:zlib';
import { LimitError, RequestError } from '../errors.js';
import { quote } from '../input/wording.js';

const DECOMPRESSORS = new Map([
  ['gzip', gunzipSync],
  ['x-gzip', gunzipSync],
  ['deflate', inflateSync],
  ['br', brotliDecompressSync],
]);

/** The first bytes of formats that we do not open. */
const ARCHIVES: [string, Buffer][] = [
  ['zip', Buffer.from('PK\x03\x04', 'latin1')],
  ['bzip2', Buffer.from('BZh')],
  ['xz', Buffer.from('\xfd7zXZ', 'latin1')],
  ['zstd', Buffer.from('\x28\xb5\x2f\xfd', 'latin1')],
];

const SEND_AS_BINARY = 'With curl, use --data-binary: -d drops bytes.';

export const tooLong = (maxBytes: number, when: string): LimitError =>
  new LimitError(
    'body_limit',
    `The body is${when} past the limit (MAX_BODY_BYTES) of ${maxBytes} bytes. Send sparse matrices, or raise the limit.`,
  );

function decompress(bytes: Buffer, encoding: string, maxBytes: number): Buffer {
  const run = DECOMPRESSORS.get(encoding);
  if (run === undefined) {
    throw new RequestError(
      'unsupported_encoding',
      `The Content-Encoding ${quote(encoding)} is not supported. Use gzip, or none.`,
    );
  }
  try {
    return run(bytes, { maxOutputLength: Math.min(maxBytes, constants.MAX_LENGTH) });
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE')
      throw tooLong(maxBytes, ', once decompressed,');
    throw new RequestError(
      'invalid_encoding',
      `The body is not whole, valid ${encoding} data. ${SEND_AS_BINARY}`,
    );
  }
}

export function undoContentEncoding(bytes: Buffer, header: string | undefined, maxBytes: number): Buffer {
  const encoding = header?.trim().toLowerCase();
  return !encoding || encoding === 'identity' ? bytes : decompress(bytes, encoding, maxBytes);
}

/** Opens a gzip file, which is told by its first bytes. */
export function unpack(bytes: Buffer, maxBytes: number): Buffer {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return decompress(bytes, 'gzip', maxBytes);
  for (const [name, magic] of ARCHIVES) {
    if (bytes[0] !== magic[0] || !bytes.subarray(0, magic.length).equals(magic)) continue;
    throw new RequestError(
      'unsupported_encoding',
      `The body is a ${name} file. Send the file inside it, plain or with gzip.`,
    );
  }
  return bytes;
}

/** A request begins with an ASCII character, so zero bytes tell a wide encoding even without a mark. */
function wideEncoding(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if ((bytes[0] === 0 && bytes[1] === 0) || (bytes[2] === 0 && bytes[3] === 0)) {
    throw new RequestError('unsupported_encoding', 'The body is UTF-32, or is not text. Save it as UTF-8.');
  }
  if (bytes[1] === 0 || (bytes[0] === 0xff && bytes[1] === 0xfe)) return 'utf-16le';
  return bytes[0] === 0 || (bytes[0] === 0xfe && bytes[1] === 0xff) ? 'utf-16be' : undefined;
}

function fromUtf16(bytes: Buffer, encoding: string): Buffer {
  const damaged = () =>
    new RequestError('invalid_encoding', `The body begins as UTF-16 but is damaged. ${SEND_AS_BINARY}`);
  // One character is left when curl -d stops at the first zero byte.
  if (bytes.length < 4 || bytes.length % 2 === 1) throw damaged();
  const text = (encoding === 'utf-16le' ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
  if (text.includes('\0')) throw damaged();
  return Buffer.from(text);
}

/** The text as UTF-8, with no byte-order mark. */
export function toUtf8(bytes: Buffer): Buffer {
  const encoding = wideEncoding(bytes);
  const text = encoding === undefined ? bytes : fromUtf16(bytes, encoding);
  let from = 0;
  while (text[from] === 0xef && text[from + 1] === 0xbb && text[from + 2] === 0xbf) from += 3;
  return from === 0 ? text : text.subarray(from);
}
