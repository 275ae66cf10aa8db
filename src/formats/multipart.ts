// A form upload (RFC 7578), as from curl -F file=@problem.json. The body is already whole in memory.
import { RequestError } from '../errors.js';
import { demandAtMost, MAX_KEYS } from '../input/limits.js';
import { charge } from '../linalg/arena.js';
import { toUtf8 } from './decode.js';
import { JSON_FIELDS, type Query } from './query.js';
import { decodedBytes } from './text.js';

interface Part {
  readonly name: string;
  readonly isFile: boolean;
  readonly contentType?: string;
  readonly bytes: Buffer;
}

export interface Upload {
  readonly file: Part;
  /** The form's other fields, which are like a query string's. */
  readonly fields: Query;
}

const MAX_HEADER_BYTES = 8192;
/** A browser fills in a field of this name with the form's encoding (RFC 7578, 4.6). It is no option. */
const CHARSET_FIELD = '_charset_';

const invalid = (reason: string): RequestError =>
  new RequestError(
    'invalid_multipart',
    `The multipart body ${reason}. Send one file, as in curl -F file=@problem.json.`,
  );

function readPart(part: Buffer): Part {
  const end = part.subarray(0, MAX_HEADER_BYTES).indexOf('\r\n\r\n');
  if (end < 0) throw invalid('has a part with no end to its headers');
  const headers = part.toString('utf8', 0, end);
  return {
    name: /;\s*name="?([^";\r]*)/i.exec(headers)?.[1] ?? '',
    isFile: /;\s*filename\*?=/i.test(headers),
    contentType: /^content-type:(.*)$/im.exec(headers)?.[1],
    bytes: part.subarray(end + 4),
  };
}

function split(bytes: Buffer, boundary: string): Part[] {
  const delimiter = `\r\n--${boundary}`;
  const first = bytes.indexOf(delimiter.slice(2), 0, 'latin1');
  if (first < 0) throw invalid('lacks the boundary that its Content-Type names');
  const parts: Part[] = [];
  for (let from = first + delimiter.length - 2; bytes.toString('latin1', from, from + 2) !== '--';) {
    const to = bytes.indexOf(delimiter, from, 'latin1');
    if (to < 0) throw invalid('is cut off');
    demandAtMost(parts.push(readPart(bytes.subarray(from, to))), MAX_KEYS, 'or more form fields');
    from = to + delimiter.length;
  }
  return parts;
}

function fieldOf({ name, bytes }: Part): [string, string | Buffer] {
  if (JSON_FIELDS.includes(name)) return [name, toUtf8(bytes)];
  charge(decodedBytes(bytes.length));
  return [name, bytes.toString()];
}

const isProblem = ({ isFile, name }: Part): boolean =>
  name === 'file' || (isFile && !JSON_FIELDS.includes(name));

export function readUpload(bytes: Buffer, contentType: string): Upload {
  const boundary = /boundary=(?:"([^"]+)"|([^\s;]+))/i.exec(contentType);
  if (boundary === null)
    throw invalid('has no boundary in its Content-Type; let your client set that header');
  const parts = split(bytes, boundary[1] ?? boundary[2]).filter(
    ({ name, isFile }) => isFile || name !== CHARSET_FIELD,
  );
  const files = parts.length === 1 ? parts : parts.filter(isProblem);
  if (files.length !== 1) throw invalid(`has ${files.length} files`);
  const fields = parts.filter((part) => part !== files[0]).map(fieldOf);
  return { file: files[0], fields: Object.fromEntries(fields) };
}
