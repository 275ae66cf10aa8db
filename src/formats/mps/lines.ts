// An MPS file as lines of fields.
import { quote } from '../../input/wording.js';
import { FileError, unsupported } from '../model-file.js';
import { TextLines } from '../text.js';

export class MpsError extends FileError {
  constructor(line: number, reason: string, code?: string) {
    super('MPS', line, reason, code);
  }
}

/** Where the six fields of the fixed form begin and end. Numbers may run on into the gap after them. */
const FIXED_FIELDS = [
  [1, 4],
  [4, 12],
  [14, 22],
  [22, 39],
  [39, 47],
  [47, 72],
];
/** No line has a use for more. */
const MAX_FIELDS = 8;
/** Fortran may write its exponent with a D, or after a point with a sign alone. */
const DECIMAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:(?:[ed]|(?=[+-])(?<=\.\d*))([+-]?\d+))?$/i;
const INFINITY = /^[+-]?inf(inity)?$/i;

const isSpace = (code: number): boolean => code <= 0x20 || code === 0xa0;

export class Lines extends TextLines {
  fields: string[] = [];
  indented = false;

  /** Moves to the next line that is neither blank nor a comment, and splits it at white space. */
  next(): boolean {
    while (this.nextLine()) {
      const { text } = this;
      if (text[this.from] === '*') continue;
      this.indented = isSpace(text.charCodeAt(this.from));
      this.splitFree();
      if (this.fields.length > 0 && this.fields[0] !== '*') return true;
    }
    return false;
  }

  private splitFree(): void {
    const { text, to } = this;
    const fields: string[] = (this.fields = []);
    for (let at = this.from; at < to && fields.length < MAX_FIELDS; at++) {
      if (isSpace(text.charCodeAt(at))) continue;
      const start = at;
      while (at < to && !isSpace(text.charCodeAt(at))) at++;
      fields.push(text.slice(start, at));
    }
  }

  /** Splits the line again by columns, so that names may hold spaces. Blank fields are left out. */
  splitFixed(): void {
    const line = this.text.slice(this.from, this.to);
    if ((line.slice(0, 1) + line.slice(12, 14)).trim() !== '') {
      throw this.error('The fields are not in the columns of the fixed form, which names with spaces need.');
    }
    this.fields = FIXED_FIELDS.map(([from, to]) => line.slice(from, to).trim()).filter(
      (field) => field !== '',
    );
  }

  /** What follows the first field, such as a name with spaces. */
  rest(): string {
    return this.text.slice(this.from, this.to).trim().slice(this.fields[0].length).trim();
  }

  /** Field k as a number, which may be infinite. */
  limit(k: number): number {
    const field = this.fields[k];
    // Number would also take 0x10 or a wide space. Those have a character past "9" in the first two places.
    const value = field.charCodeAt(0) > 0x39 || field.charCodeAt(1) > 0x39 ? NaN : Number(field);
    if (!Number.isNaN(value)) return value;
    const parts = DECIMAL.exec(field);
    if (parts !== null) return Number(`${parts[1]}e${parts[2] ?? 0}`);
    if (INFINITY.test(field)) return field.startsWith('-') ? -Infinity : Infinity;
    const mend = /^[+-]?\d*,\d/.test(field) ? ' Write it with a decimal point and no commas.' : '';
    throw this.error(`Expected a number, but found ${quote(field)}.${mend}`);
  }

  number(k: number): number {
    const value = this.limit(k);
    if (!Number.isFinite(value))
      throw this.error(`A coefficient must be finite, but this is ${quote(this.fields[k])}.`);
    return value;
  }

  error(reason: string): MpsError {
    return new MpsError(this.line, reason);
  }

  unsupported(what: string): FileError {
    return unsupported('MPS', this.line, what);
  }
}
