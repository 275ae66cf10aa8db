// From the bytes of a body or a file to a request.
import { borrowing } from '../heap.js';
import { tooLong, toUtf8, undoContentEncoding, unpack } from './decode.js';
import { formatOf } from './detect.js';
import { parseJson } from './json/parse.js';
import { parseLp } from './lp/parse.js';
import type { Sense } from './model-file.js';
import { parseMps } from './mps/parse.js';
import { readUpload } from './multipart.js';
import { type Query, senseIn, withQuery } from './query.js';

export interface BodyOptions {
  readonly contentType?: string;
  readonly contentEncoding?: string;
  /** Laid over the request. */
  readonly query?: Query;
  /** The most bytes allowed, after decompression. */
  readonly maxBytes: number;
  /** Hears how long the file is once decompressed, before it is read. */
  readonly onUnpacked?: (bytes: number) => void;
}

const MULTIPART = /^\s*multipart\//i;

function parseFile(bytes: Buffer, contentType: string, options: BodyOptions, sense?: Sense): unknown {
  const file = unpack(bytes, options.maxBytes);
  options.onUnpacked?.(file.length);
  const text = toUtf8(file);
  const format = formatOf(text, contentType);
  if (format === 'JSON') return parseJson(text);
  return format === 'MPS' ? parseMps(text, sense) : parseLp(text, sense);
}

/** The request in `bytes`. Its arrays may be in the arena, so call this and use the result in one `scoped`. */
export function parseBody(bytes: Uint8Array, options: BodyOptions): unknown {
  const { contentType = '', contentEncoding, query, maxBytes } = options;
  if (bytes.length > maxBytes) throw tooLong(maxBytes, '');
  const sent = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return borrowing(() => {
    const body = undoContentEncoding(sent, contentEncoding, maxBytes);
    if (!MULTIPART.test(contentType))
      return withQuery(parseFile(body, contentType, options, senseIn(query)), query);
    const { file, fields } = readUpload(body, contentType);
    const request = parseFile(file.bytes, file.contentType ?? '', options, senseIn(query) ?? senseIn(fields));
    return withQuery(withQuery(request, fields), query);
  });
}
