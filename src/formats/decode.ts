// Undoes compression and text encodings. What they make is borrowed from the memory limit.
import { constants } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { brotliDecompressSync, gunzipSync, inflateSync } from 'node:zlib';
import { LimitError, RequestError } from '../errors.js';
import { borrow } from '../heap.js';
import { quote } from '../input/wording.js';
import { demandRoom, room } from '../linalg/arena.js';
import { lengthOf, PIECE_LENGTH, TextSink } from './text.js';

const DECOMPRESSORS = new Map([
  ['gzip', gunzipSync],
  ['x-gzip', gunzipSync],
  ['deflate', inflateSync],
  ['br', brotliDecompressSync],
]);

/** zlib gathers its output in chunks, and then joins them. */
const INFLATED_COPIES = 2;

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

/** Undefined if the output would be longer than `mostBytes`. */
function inflate(bytes: Buffer, encoding: string, mostBytes: number): Buffer | undefined {
  try {
    return DECOMPRESSORS.get(encoding)!(bytes, {
      maxOutputLength: Math.min(mostBytes, constants.MAX_LENGTH),
    });
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw new RequestError(
      'invalid_encoding',
      `The body is not whole, valid ${encoding} data. ${SEND_AS_BINARY}`,
    );
  }
}

function decompress(bytes: Buffer, encoding: string, maxBytes: number): Buffer {
  const mostBytes = Math.min(maxBytes, Math.floor(room() / INFLATED_COPIES) + 1);
  const inflated = inflate(bytes, encoding, mostBytes);
  demandRoom(INFLATED_COPIES * (inflated?.length ?? mostBytes));
  if (inflated === undefined) throw tooLong(maxBytes, ', once decompressed,');
  borrow(inflated.length);
  return inflated;
}

export const CONTENT_ENCODINGS = [...DECOMPRESSORS.keys()];

/** The compression that a Content-Encoding header names, if any. */
const encodingIn = (header = ''): string =>
  header
    .trim()
    .toLowerCase()
    .replace(/^identity$/, '');

/** The refusal of a Content-Encoding that is not read, if it is one. */
export function unknownEncoding(header: string | undefined): { code: string; message: string } | undefined {
  if (header === undefined) return undefined;
  const encoding = encodingIn(header);
  if (encoding === '' || DECOMPRESSORS.has(encoding)) return undefined;
  const message = `The Content-Encoding ${quote(encoding)} is not supported. Use gzip, or none.`;
  return { code: 'unsupported_encoding', message };
}

export function undoContentEncoding(bytes: Buffer, header: string | undefined, maxBytes: number): Buffer {
  if (header === undefined) return bytes;
  const unknown = unknownEncoding(header);
  if (unknown !== undefined) throw new RequestError(unknown.code, unknown.message);
  const encoding = encodingIn(header);
  return encoding === '' ? bytes : decompress(bytes, encoding, maxBytes);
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
  // The decoder holds back half of a surrogate pair for the next piece.
  const decoder = new StringDecoder('utf16le');
  const sink = new TextSink();
  for (let from = 0; from < bytes.length; from += PIECE_LENGTH) {
    const piece = bytes.subarray(from, from + PIECE_LENGTH);
    const text = decoder.write(encoding === 'utf-16le' ? piece : Buffer.from(piece).swap16());
    if (text.includes('\0')) throw damaged();
    sink.write(text);
  }
  sink.write(decoder.end());
  const pieces = sink.end();
  // The copy takes over what the pieces borrowed.
  demandRoom(lengthOf(pieces));
  return Buffer.concat(pieces);
}

/** The text as UTF-8, with no byte-order mark. */
export function toUtf8(bytes: Buffer): Buffer {
  const encoding = wideEncoding(bytes);
  const text = encoding === undefined ? bytes : fromUtf16(bytes, encoding);
  let from = 0;
  while (text[from] === 0xef && text[from + 1] === 0xbb && text[from + 2] === 0xbf) from += 3;
  return from === 0 ? text : text.subarray(from);
}
