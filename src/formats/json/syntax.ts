// Errors in JSON text, with their place and their likely cause.
import { RequestError } from '../../errors.js';
import { quote } from '../../input/wording.js';

const NEWLINE = 0x0a;
/** A cause is sought in enough of the line to reach the end of a file's name. */
const EXAMINED_BYTES = 260;
const SHOWN_CHARACTERS = 20;

/** Slips that are told by the text at the fault. */
const CAUSES: [RegExp, string][] = [
  [/^['‘’“”]/, 'JSON needs straight double quotes. From Python, use json.dumps rather than str.'],
  [/^(\/[/*]|#)/, 'JSON has no comments.'],
  [/^```/, 'Remove the Markdown fence round the JSON.'],
  [/^(None|True|False)/, 'JSON spells these null, true and false. From Python, use json.dumps.'],
  [/^(np\.|array\()/, 'Convert NumPy values with tolist(), then use json.dumps.'],
  [/^[+-]?inf/i, 'For no limit write null, Infinity or "inf".'],
  [/^-?(nan|NA)/i, 'NaN is not a number that a problem can have.'],
  [
    /^([+.]\d|-\.|-?0\d|-?\d+\.(?!\d))/,
    'Write numbers like 0.5, 1.0 or 1e-3: no plus sign, bare point or leading zero.',
  ],
  [/^[\u2212\u2013]/, 'That is a typographic dash: use the ASCII minus sign.'],
  [
    /^[\u00a0\u200b\u2060\u202f\ufeff]/,
    'That is an invisible character, such as a no-break space: remove it.',
  ],
  [
    /^@|\.(json|[mq]ps|lp|gz)$/i,
    'That looks like the name of a file. Send its contents: curl --data-binary @FILE.',
  ],
  [/^(%7B|\w+=%7B)/i, 'The body is URL-encoded: send the JSON as it is.'],
];

/** Lines and columns count from 1. */
export function placeOf(text: Buffer, at: number): string {
  let line = 1;
  let lineStart = 0;
  for (let p = 0; p < at; p++) {
    if (text[p] !== NEWLINE) continue;
    line++;
    lineStart = p + 1;
  }
  let column = 1;
  // Bytes 10xxxxxx continue a character.
  for (let p = lineStart; p < at; p++) if ((text[p] & 0xc0) !== 0x80) column++;
  return `line ${line}, column ${column}`;
}

export const invalidJson = (text: Buffer, at: number, reason: string): RequestError =>
  new RequestError('invalid_json', `The body is not valid JSON at ${placeOf(text, at)}: ${reason}`);

export function unexpected(text: Buffer, at: number, expected: string): RequestError {
  if (at >= text.length) {
    return invalidJson(
      text,
      text.length,
      `it ends where ${expected} should follow. It may have been cut off.`,
    );
  }
  const found = text.toString('utf8', at, at + EXAMINED_BYTES).split(/[\r\n]/)[0];
  const afterComma = /^[\]}]/.test(found) && /,\s*$/.test(text.toString('latin1', Math.max(0, at - 200), at));
  const cause = afterComma ? 'Remove the comma before it.' : CAUSES.find(([sign]) => sign.test(found))?.[1];
  const shown = quote(found.slice(0, SHOWN_CHARACTERS));
  return invalidJson(text, at, `expected ${expected}, but found ${shown}.${cause ? ` ${cause}` : ''}`);
}
