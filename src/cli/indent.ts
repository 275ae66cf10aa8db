import { fieldsOf, type Write, writeJson } from '../formats/json/write.js';
import { printable } from '../input/wording.js';

const STEP = '  ';

/** JSON as JSON.stringify indents it, but with each list of numbers on one line. */
export function writeIndented(value: unknown, write: Write, margin = ''): void {
  if (typeof value !== 'object' || value === null) return writeJson(value, (text) => write(printable(text)));
  const isList = Array.isArray(value);
  if (isList && value.every((item) => typeof item === 'number'))
    return writeJson(value, (text) => write(text.replaceAll(',', ', ')));
  let count = 0;
  write(isList ? '[' : '{');
  for (const [key, item] of isList ? value.entries() : fieldsOf(value)) {
    write(`${count++ > 0 ? ',' : ''}\n${margin}${STEP}${isList ? '' : `${JSON.stringify(key)}: `}`);
    writeIndented(item, write, margin + STEP);
  }
  write(`${count > 0 ? `\n${margin}` : ''}${isList ? ']' : '}'}`);
}
