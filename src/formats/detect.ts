// Which format a text is in.
import { RequestError } from '../errors.js';
import type { Format } from './model-file.js';

const MPS_TYPE = /[/-][mq]ps\s*(;|$)/i;
const LP_TYPE = /[/-]lp\s*(;|$)/i;
const JSON_OPENING = [...Buffer.from('{[')];
/** A comment, or a first section. lp_solve's own LP format opens alike, and the reader says what it is. */
const LP_OPENING =
  /^(\\|(\/\*[^]*?\*\/\s*|\/\/.*\s*)?((min|max)(imi[sz]e|imum)?|subject\s+to|s\.t\.)([\s:\\+[-]|\xc2\xa0|$))/i;
/** A comment or a first section, at the start of any early line. */
const MPS_OPENING = /^[ \t]*(\*|NAME|ROWS|OBJSENS|OBJNAME)/im;
/** The same for a file that has something else above its opening, so that its own reader finds the fault. */
const LATE_LP_OPENING = /^[ \t]*((min|max)(imi[sz]e)?|subject\s+to)(\s|:|$)/im;
const OPENING_BYTES = 1024;

/** Content comes before the declared type, which clients often set by default. */
export function formatOf(text: Buffer, contentType: string): Format | 'JSON' {
  let first = 0;
  while (first < text.length && text[first] <= 0x20) first++;
  if (first === text.length) {
    throw new RequestError('empty_body', 'The body is empty. Send a problem as JSON, LP, MPS or QPS.');
  }
  if (JSON_OPENING.includes(text[first])) return 'JSON';
  const opening = text.toString('latin1', first, first + OPENING_BYTES);
  if (LP_OPENING.test(opening)) return 'LP';
  // JSON has no comments, but its reader is the one to say so.
  if (opening[0] === '/') return 'JSON';
  if (opening[0] === '$' || MPS_OPENING.test(opening) || MPS_TYPE.test(contentType)) return 'MPS';
  return LP_TYPE.test(contentType) || LATE_LP_OPENING.test(opening) ? 'LP' : 'JSON';
}
