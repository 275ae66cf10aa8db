// The data lines of each section.
import { NO_LIMIT } from '../../input/limits.js';
import { quote } from '../../input/wording.js';
import { isSet } from '../model-file.js';
import type { Lines } from './lines.js';
import { type Model, ROW_TYPES } from './model.js';
import type { Quadratic } from './quadratic.js';

const VALUED_BOUNDS = new Set(['UP', 'LO', 'FX', 'LI', 'UI']);
const BARE_BOUNDS = new Set(['FR', 'MI', 'PL', 'BV']);
const SEMI_BOUNDS = new Map([
  ['SC', 'Semi-continuous variables'],
  ['SI', 'Semi-integer variables'],
]);

/** Each public method reads the current line into the model. */
export class Sections {
  private currentName?: string;
  private currentColumn = -1;
  private amongIntegers = false;
  /** The first set named in RHS, RANGES and BOUNDS. */
  private readonly sets = new Map<string, string>();

  constructor(
    private readonly lines: Lines,
    private readonly model: Model,
  ) {}

  sense(word: string): void {
    const match = /^(MAX|MIN)(IMI[SZ]E|IMUM)?$/.exec(word.toUpperCase());
    if (match === null) throw this.lines.error(`OBJSENSE must be MAX or MIN, not ${quote(word)}.`);
    this.model.sense = match[1] === 'MAX' ? 'maximize' : 'minimize';
  }

  row(): void {
    const { lines, model } = this;
    this.demandFields(lines.fields.length === 2, 'a row type and a name');
    const letter = lines.fields[0].toUpperCase();
    const type = ROW_TYPES.find((each) => each === letter);
    const name = lines.fields[1];
    if (type === undefined) {
      throw lines.error(`The row type must be N, E, L or G, not ${quote(lines.fields[0])}.`);
    }
    if (model.rows.has(name)) throw lines.error(`There is already a row ${quote(name)}. Rename one.`);
    const row = model.rows.declare(name, type);
    model.warnings.noteCodePage(name, lines);
    if (type === 'N' && name === (model.objectiveName ?? name)) model.objective ??= row;
  }

  column(): void {
    const { lines, model } = this;
    const { fields } = lines;
    if (fields.length === 3 && /^['"]?MARKER['"]?$/i.test(fields[1]) && !model.rows.has(fields[1]))
      return this.marker(fields[2]);
    // A line with no column name continues the last column.
    const named = fields.length % 2;
    const continues = this.currentName !== undefined && model.rows.has(fields[0]);
    this.demandFields(named === 1 || continues, 'a column, then one or two pairs of a row and a number');
    if (named === 1 && fields[0] !== this.currentName) this.turnTo(fields[0]);
    const column = this.currentColumn;
    if (this.amongIntegers) model.columns.makeInteger(column);
    const { lastColumn } = model.rows;
    const { cost } = model.columns;
    for (let k = named; k < fields.length; k += 2) {
      const row = this.rowAt(k);
      const value = lines.number(k + 1);
      if (lastColumn.get(row) === column)
        model.warn('mps_repeated_entry', lines.line, 'Repeated entries were added together.');
      lastColumn.set(row, column);
      if (row === model.objective) cost.set(column, cost.get(column) + value);
      else model.entries.add(row, column, value);
    }
  }

  /** A line of RHS or RANGES. */
  rowValues(key: 'rhs' | 'range'): void {
    const { lines, model } = this;
    const { rows } = model;
    const named = lines.fields.length % 2;
    this.demandFields(lines.fields.length > 1, 'a set name, then one or two pairs of a row and a number');
    const wanted = named === 0 || this.inFirstSet(key === 'rhs' ? 'RHS' : 'RANGES', lines.fields[0]);
    for (let k = named; k < lines.fields.length; k += 2) {
      const row = this.rowAt(k);
      const value = lines.limit(k + 1);
      if (!wanted) continue;
      const earlier = rows[key].get(row);
      if (isSet(earlier) && earlier !== value)
        throw lines.error(`The row ${quote(rows.nameOf(row))} already has the value ${earlier}. Keep one.`);
      const usable =
        row === model.objective
          ? Number.isFinite(value)
          : rows.typeOf(row) !== 'E' || Math.abs(value) < NO_LIMIT;
      if (key === 'rhs' && !usable)
        throw lines.error(`The row ${quote(rows.nameOf(row))} needs a finite right-hand side.`);
      rows[key].set(row, value);
      if (key === 'rhs' && row === model.objective) model.constantLine = lines.line;
    }
  }

  bound(): void {
    const { lines, model } = this;
    const { fields } = lines;
    const type = fields[0].toUpperCase();
    const valued = VALUED_BOUNDS.has(type);
    if (!valued && !BARE_BOUNDS.has(type)) {
      if (SEMI_BOUNDS.has(type)) throw lines.unsupported(`${SEMI_BOUNDS.get(type)} (bound type ${type})`);
      throw lines.error(
        `The bound type must be UP, LO, FX, FR, MI, PL, BV, LI or UI, not ${quote(fields[0])}.`,
      );
    }
    this.demandFields(
      fields.length <= 4 && fields.length >= (valued ? 3 : 2),
      'a bound type, a set name, a column and a number',
    );
    // The set name may be missing, and a bare bound may have a number that means nothing.
    const named =
      fields.length === 4 ||
      (!valued && fields.length === 3 && (model.columns.has(fields[2]) || !model.columns.has(fields[1])));
    this.demandFields(
      named || !valued || model.columns.has(fields[1]) || !model.columns.has(fields[2]),
      'a number after the column',
    );
    const column = this.columnAt(named ? 2 : 1);
    const value = valued ? lines.limit(fields.length - 1) : Infinity;
    if (named && !this.inFirstSet('BOUNDS', fields[1])) return;
    this.setBound(column, type, value);
  }

  quadratic(section: Quadratic): void {
    const { length } = this.lines.fields;
    this.demandFields(length === 3 || length === 5, 'two columns and a number');
    const first = this.columnAt(0);
    for (let k = 1; k < length; k += 2) {
      section.add(first, this.columnAt(k), this.lines.number(k + 1));
      section.lines.push(this.lines.line);
    }
  }

  private setBound(column: number, type: string, value: number): void {
    const { lines } = this;
    const { columns } = this.model;
    if (type === 'FX' && Math.abs(value) >= NO_LIMIT)
      throw lines.error('A variable must be fixed at a finite value.');
    if (type === 'LO' || type === 'LI' || type === 'FX') columns.lower.set(column, value);
    if (type === 'UP' || type === 'UI' || type === 'FX') columns.upper.set(column, value);
    if (type === 'MI' || type === 'FR') columns.lower.set(column, -Infinity);
    if (type === 'PL' || type === 'FR') columns.upper.set(column, Infinity);
    if (type === 'BV') columns.makeBinary(column);
    else if (type === 'LI' || type === 'UI') columns.makeInteger(column);
    columns.line.set(column, lines.line);
  }

  private marker(word: string): void {
    const kind = word.replace(/['"]/g, '').toUpperCase();
    if (kind.startsWith('SOS')) throw this.lines.unsupported('Special ordered sets (SOS)');
    if (kind !== 'INTORG' && kind !== 'INTEND')
      throw this.lines.error(`The marker ${quote(word)} is unknown.`);
    this.amongIntegers = kind === 'INTORG';
  }

  private turnTo(name: string): void {
    const { columns } = this.model;
    this.currentName = name;
    this.currentColumn = columns.indexOf(name) ?? columns.declare(name);
    this.model.warnings.noteCodePage(name, this.lines);
  }

  private inFirstSet(section: string, name: string): boolean {
    const first = this.sets.get(section);
    if (first === undefined) this.sets.set(section, name);
    if (first === undefined || first === name) return true;
    const message = `${section} has a second set, ${quote(name)}. Only the first, ${quote(first)}, was used.`;
    this.model.warn(`mps_extra_${section.toLowerCase()}`, this.lines.line, message);
    return false;
  }

  private rowAt(k: number): number {
    const row = this.model.rows.indexOf(this.lines.fields[k]);
    if (row === undefined) throw this.lines.error(`The row ${quote(this.lines.fields[k])} is not in ROWS.`);
    return row;
  }

  private columnAt(k: number): number {
    const column = this.model.columns.indexOf(this.lines.fields[k]);
    if (column === undefined)
      throw this.lines.error(`The column ${quote(this.lines.fields[k])} is not in COLUMNS.`);
    return column;
  }

  private demandFields(fits: boolean, expected: string): void {
    const { fields } = this.lines;
    if (!fits || fields.length > 7)
      throw this.lines.error(`Expected ${expected}, but found ${quote(fields.join(' '))}.`);
  }
}
