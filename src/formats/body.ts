// From the bytes of a body or a file to a request.
import { RequestError } from '../errors.js';
import { borrowing } from '../heap.js';
import { tooLong, toUtf8, undoContentEncoding, unpack } from './decode.js';
import { parseJson } from './json/parse.js';
import { parseMps } from './mps/parse.js';
import { readUpload } from './multipart.js';
import { type Query, withQuery } from './query.js';

export interface BodyOptions {
  readonly contentType?: string;
  readonly contentEncoding?: string;
  /** Laid over the request's `options`. */
  readonly query?: Query;
  /** The most bytes allowed, after decompression. */
  readonly maxBytes: number;
  /** Hears how long the file is once decompressed, before it is read. */
  readonly onUnpacked?: (bytes: number) => void;
}

const MULTIPART = /^\s*multipart\//i;
const MPS_TYPE = /[/-][mq]ps\s*(;|$)/i;
/** JSON has no comments, but its reader is the one to say so. */
const JSON_OPENING = [...Buffer.from('{[/')];
/** A comment or a first section, at the start of any early line. */
const MPS_OPENING = /^[ \t]*(\*|NAME|ROWS|OBJSENS|OBJNAME)/im;
const OPENING_BYTES = 1024;

/** Content comes before the declared type, which clients often set by default. */
function parseFile(bytes: Buffer, contentType: string, { maxBytes, onUnpacked }: BodyOptions): unknown {
  const file = unpack(bytes, maxBytes);
  onUnpacked?.(file.length);
  const text = toUtf8(file);
  let first = 0;
  while (first < text.length && text[first] <= 0x20) first++;
  if (first === text.length) {
    throw new RequestError('empty_body', 'The body is empty. Send a problem as JSON, MPS or QPS.');
  }
  const isJson = JSON_OPENING.includes(text[first]);
  const isMps =
    !isJson &&
    (MPS_TYPE.test(contentType) || MPS_OPENING.test(text.toString('latin1', first, first + OPENING_BYTES)));
  return isMps ? parseMps(text) : parseJson(text);
}

/** The request in `bytes`. Its arrays may be in the arena, so call this and use the result in one `scoped`. */
export function parseBody(bytes: Uint8Array, options: BodyOptions): unknown {
  const { contentType = '', contentEncoding, query, maxBytes } = options;
  if (bytes.length > maxBytes) throw tooLong(maxBytes, '');
  const sent = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return borrowing(() => {
    const body = undoContentEncoding(sent, contentEncoding, maxBytes);
    if (!MULTIPART.test(contentType)) return withQuery(parseFile(body, contentType, options), query);
    const { file, fields } = readUpload(body, contentType);
    return withQuery(withQuery(parseFile(file.bytes, file.contentType ?? '', options), fields), query);
  });
}
