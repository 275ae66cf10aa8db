// What the readers of MPS and LP files share: their errors, their warnings and their variables.
import type { Warning } from '../../schemas/shapes.js';
import { RequestError } from '../errors.js';
import { MAX_VARIABLES } from '../input/limits.js';
import { quote } from '../input/wording.js';
import { NameTable, NumberList } from './tables.js';
import type { TextLines } from './text.js';

export type Format = 'MPS' | 'LP';
export type Sense = 'minimize' | 'maximize';

/** Stands for a number that the file has not given. */
export const UNSET = NaN;
export const isSet = (value: number): boolean => !Number.isNaN(value);

export class FileError extends RequestError {
  constructor(
    format: Format,
    readonly line: number,
    readonly reason: string,
    code = `invalid_${format.toLowerCase()}`,
  ) {
    super(code, `${format} line ${line}: ${reason}`);
    // Until it is read, a stack keeps alive the reader in its frames, whose memory is given back for a second try.
    void this.stack;
  }
}

/** `what` is a kind of model that is no convex quadratic program. */
export function unsupported(format: Format, line: number, what: string): FileError {
  const reason = `${what} are not supported: variables must be continuous or whole, and constraints linear.`;
  return new FileError(format, line, reason, `unsupported_${format.toLowerCase()}`);
}

export class FileWarnings {
  private readonly byCode = new Map<string, Warning>();

  constructor(private readonly format: Format) {}

  /** Only the first warning of each kind is kept. */
  readonly add = (code: string, line: number, message: string): void => {
    if (this.byCode.has(code)) return;
    this.byCode.set(code, { code, message: `${this.format} line ${line}: ${message}` });
  };

  noteCodePage(name: string, { encoding, line }: TextLines): void {
    if (encoding === 'utf8' || !/[\x80-\xff]/.test(name)) return;
    const message = `The file is not UTF-8, so ${quote(name)} was read as Latin-1. If that is wrong, save it as UTF-8.`;
    this.add(`${this.format.toLowerCase()}_code_page`, line, message);
  }

  list(): Warning[] {
    return [...this.byCode.values()];
  }
}

export class Columns extends NameTable {
  readonly cost = new NumberList();
  readonly lower = new NumberList();
  readonly upper = new NumberList();
  /** The line of each column's last bound, or 0. */
  readonly line = new NumberList();
  /** 1 for each column that must be whole. */
  private readonly integer = new NumberList();

  constructor() {
    super(MAX_VARIABLES, 'variables');
  }

  declare(name: string): number {
    this.cost.push(0);
    this.lower.push(UNSET);
    this.upper.push(Infinity);
    this.line.push(0);
    this.integer.push(0);
    return this.add(name);
  }

  isInteger(j: number): boolean {
    return this.integer.get(j) > 0;
  }

  makeInteger(j: number): void {
    this.integer.set(j, 1);
  }

  /** Keeps any bound that is tighter than 0 or 1, such as one that fixes it. */
  makeBinary(j: number): void {
    this.makeInteger(j);
    if (!(this.lower.get(j) > 0)) this.lower.set(j, 0);
    if (this.upper.get(j) > 1) this.upper.set(j, 1);
  }
}

/** The request that a reader makes of a file. Its numbers are in the arena. */
export interface ModelFile {
  readonly names: { readonly variables: string[] };
  readonly integers?: Int32Array;
}

/** A continuous model has no such field, so that every route takes it. */
export const integersField = (integers: Int32Array): Pick<ModelFile, 'integers'> =>
  integers.length > 0 ? { integers } : {};
