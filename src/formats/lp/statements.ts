// The statements of each section.
import { NO_LIMIT } from '../../input/limits.js';
import { quote } from '../../input/wording.js';
import { FileError } from '../model-file.js';
import { Entries } from '../tables.js';
import { expected, Expressions, readSigns, type Terms } from './expression.js';
import type { Headings } from './headings.js';
import type { Model } from './model.js';
import { AT_LEAST, AT_MOST, EQUAL, SPACE, type Tokens } from './tokens.js';

/** A relation and a number, as they stand to the right of a row or a variable. */
interface Limit {
  readonly relation: number;
  readonly value: number;
}

const LEFT_SIDE = 'Variables go on the left, and one number on the right.';
/** A number with which its line ends, so that what comes next is not its variable. */
const LAST_NUMBER = new RegExp(
  `[+-]?${SPACE}*(\\.?\\d[\\d.]*(e[+-]?\\d+)?|inf(inity)?)${SPACE}*([\\\\;]|$)`,
  'iy',
);

/** Each public method reads one statement into the model. */
export class Statements {
  private readonly expressions: Expressions;
  private readonly rowTerms: Terms = {
    addLinear: (column, value) => this.model.entries.add(this.model.rows.size, column, value),
    products: () => this.productsOfRow(),
  };

  constructor(
    private readonly tokens: Tokens,
    private readonly model: Model,
    private readonly headings: Headings,
  ) {
    this.expressions = new Expressions(tokens, model, headings);
  }

  objective(): void {
    const { tokens, model, headings } = this;
    const { cost } = model.columns;
    if (tokens.is('label') && !headings.next()) tokens.advance();
    const { line } = tokens;
    model.constant = this.expressions.readSum({
      addLinear: (column, value) => cost.set(column, cost.get(column) + value),
      products: () => model.products,
    }).constant;
    if (!Number.isFinite(model.constant))
      throw tokens.error("The objective's constant must be finite.", line);
    if (tokens.is('end') || headings.next()) return;
    const isRow = tokens.is('label') || tokens.is('relation');
    throw expected(tokens, '+, - or Subject To', isRow ? 'Constraints go after a line "Subject To".' : '');
  }

  row(): void {
    const { tokens, model } = this;
    const { line } = tokens;
    const name = this.readLabel() ?? `R${model.rows.size + 1}`;
    const limits: Limit[] = [];
    let sum = this.expressions.readSum(this.rowTerms);
    const relation = this.readRelation();
    if (sum.hasVariables || sum.terms === 0 || tokens.match(LAST_NUMBER)) {
      limits.push({ relation, value: this.readNumber(LEFT_SIDE) });
    } else {
      limits.push({ relation: -relation, value: sum.constant });
      sum = this.expressions.readSum(this.rowTerms);
      if (sum.terms === 0) throw expected(tokens, 'a number or a variable');
      if (tokens.is('relation')) limits.push(this.readSecondLimit(limits[0]));
    }
    this.endRow();
    const moved = limits.map(({ relation, value }) => ({ relation, value: value - sum.constant }));
    const [low = -Infinity, high = Infinity] = this.intervalOf(moved, name, line);
    model.rows.declare(name, low, high);
  }

  bound(): void {
    const { tokens } = this;
    const { columns } = this.model;
    const { line } = tokens;
    const limits: Limit[] = [];
    if (!tokens.is('name')) {
      const value = this.readNumber('Constraints go before Bounds, and a bound has no label.');
      limits.push({ value, relation: -this.readRelation('A bound has one variable and no coefficient.') });
    }
    const column = this.readListed();
    if (limits.length > 0) {
      if (tokens.is('relation')) limits.push(this.readSecondLimit(limits[0]));
      else if (tokens.is('sign') && !tokens.startsLine) throw expected(tokens, 'one variable in a bound');
    } else if (tokens.is('name') && tokens.word.toLowerCase() === 'free') {
      limits.push({ relation: AT_LEAST, value: -Infinity }, { relation: AT_MOST, value: Infinity });
      tokens.advance();
    } else {
      const relation = this.readRelation('A bound has one variable. Other constraints go before Bounds.');
      limits.push({ relation, value: this.readNumber('A bound is a number.') });
    }
    const [lower, upper] = this.intervalOf(limits, columns.nameOf(column), line);
    if (lower !== undefined) columns.lower.set(column, lower);
    if (upper !== undefined) columns.upper.set(column, upper);
    columns.line.set(column, line);
  }

  /** A variable outside the objective and the rows. Tools list unused ones, but so does a slip of the keys. */
  readListed(): number {
    const { tokens, model } = this;
    if (tokens.is('name') && !model.columns.has(tokens.word)) {
      const message = `${tokens.found} is in neither the objective nor a constraint. Check its spelling and its case.`;
      model.warnings.add('lp_unused_variable', tokens.line, message);
    }
    return this.expressions.readVariable();
  }

  private readLabel(): string | undefined {
    const { tokens } = this;
    if (!tokens.is('label')) return undefined;
    const { word } = tokens;
    this.model.warnings.noteCodePage(word, tokens);
    tokens.advance();
    if (tokens.match(/(S[12]\s*:)?:/iy)) throw tokens.unsupported('Special ordered sets');
    return word;
  }

  private readRelation(mend = 'Join terms with + or -. A name has no spaces.'): number {
    const { tokens } = this;
    if (!tokens.is('relation')) throw expected(tokens, '<=, >= or =', mend);
    const { value } = tokens;
    tokens.advance();
    return value;
  }

  private readNumber(mend: string): number {
    const { tokens } = this;
    const sign = readSigns(tokens);
    if (!tokens.is('number')) throw expected(tokens, 'a number', mend);
    const { value } = tokens;
    tokens.advance();
    return sign * value + 0;
  }

  private readSecondLimit(first: Limit): Limit {
    const { tokens } = this;
    if (first.relation === EQUAL || tokens.value !== -first.relation)
      throw tokens.error('Two limits take <= on both sides, or >= on both.');
    return { relation: this.readRelation(), value: this.readNumber(LEFT_SIDE) };
  }

  /** Other readers take the y of "x >= 2 y" for the start of the next row, which nobody means. */
  private endRow(): void {
    const { tokens } = this;
    if (tokens.isSymbol('->') || tokens.isSymbol('<->')) throw tokens.unsupported('Indicator constraints');
    if (tokens.startsLine || tokens.is('label') || this.headings.next()) return;
    const mend = tokens.is('relation') ? 'For two limits, write 1 <= x + y <= 2.' : LEFT_SIDE;
    throw expected(tokens, 'the constraint to end', mend);
  }

  /** The lower and upper limits, where they are given. */
  private intervalOf(limits: Limit[], name: string, line: number): [number?, number?] {
    const low = limits.find(({ relation }) => relation !== AT_MOST)?.value;
    const high = limits.find(({ relation }) => relation !== AT_LEAST)?.value;
    if (!((low ?? 0) < NO_LIMIT && (high ?? 0) > -NO_LIMIT))
      throw this.tokens.error(`${quote(name)} has an infinite limit that no value can meet.`, line);
    if (low !== undefined && high !== undefined && low > high) {
      const reason = `The lower limit of ${quote(name)}, ${low}, is above its upper limit, ${high}.`;
      throw new FileError('LP', line, reason, 'crossed_limits');
    }
    return [low, high];
  }

  /** One quadratic row may yet turn out to be the objective. */
  private productsOfRow(): Entries {
    const { model, tokens } = this;
    const row = model.rows.size;
    model.quadraticRow ??= { row, line: tokens.line, products: new Entries() };
    if (model.quadraticRow.row !== row) throw tokens.unsupported('Quadratic constraints');
    return model.quadraticRow.products;
  }
}
