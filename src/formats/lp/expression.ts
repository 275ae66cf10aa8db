// Sums of terms, such as 3 x - y + 4 + [ x^2 + 2 x * y ] / 2.
import { quote } from '../../input/wording.js';
import type { FileError } from '../model-file.js';
import type { Entries } from '../tables.js';
import { type Headings, isObjective } from './headings.js';
import type { Model } from './model.js';
import type { Tokens } from './tokens.js';

/** Where a sum's terms go. */
export interface Terms {
  addLinear(column: number, value: number): void;
  /** Asked for at each quadratic term. */
  products(): Entries;
}

export interface Sum {
  /** Infinite only if it stands alone. */
  constant: number;
  terms: number;
  hasVariables: boolean;
}

/** Slips that are told by the text at the fault. */
const CAUSES: [RegExp, string][] = [
  [/,\d/y, 'Write numbers with a decimal point and no commas.'],
  [/,/y, 'Put each on a line of its own, with no comma.'],
  [/[()]/y, 'The format has no parentheses: multiply them out.'],
  [/\//y, 'Write each coefficient as a decimal, before its variable.'],
  [/[#%]|!\s/y, 'A comment begins with \\.'],
  [/[\u2010-\u2015\x96\x97]/y, 'That is a typographic dash: use the ASCII minus sign.'],
  [/[²³×·]/y, 'Write x^2 for a square, and * for a product.'],
  [/```/y, 'Remove the Markdown fence.'],
  [/nan\b/iy, 'NaN is not a number that a problem can have.'],
];

/** Within a line, this is what tells the heading in "4 st x >= 1" from the variable in "4 st + x". */
const TWO_WORDS = /\S+\s+\w/y;

/** The error for a token that is not `what`. A known slip's mend replaces `mend`. */
export function expected(tokens: Tokens, what: string, mend = ''): FileError {
  const cutOff = tokens.is('end') ? 'It may have been cut off.' : undefined;
  const cause = cutOff ?? CAUSES.find(([pattern]) => tokens.match(pattern))?.[1] ?? mend;
  return tokens.error(`Expected ${what}, but found ${tokens.found}. ${cause}`.trimEnd());
}

/** Passes any signs, and returns their product. */
export function readSigns(tokens: Tokens): number {
  let sign = 1;
  for (; tokens.is('sign'); tokens.advance()) sign *= tokens.value;
  return sign;
}

export class Expressions {
  constructor(
    private readonly tokens: Tokens,
    private readonly model: Model,
    private readonly headings: Headings,
  ) {}

  /** Reads terms for as long as signs join them. There may be none. */
  readSum(terms: Terms): Sum {
    const { tokens } = this;
    const sum = { constant: 0, terms: 0, hasVariables: false };
    const opens = tokens.is('number') || tokens.isSymbol('[') || this.isVariableNext();
    for (let more = opens || tokens.is('sign'); more; more = tokens.is('sign')) {
      const { line } = tokens;
      this.readTerm(terms, sum);
      if (++sum.terms > 1 && !Number.isFinite(sum.constant))
        throw tokens.error('A constant in a sum must be finite.', line);
    }
    return sum;
  }

  /** The column of the name that is next, which is declared if it is new. */
  readVariable(): number {
    const { tokens, model } = this;
    if (!tokens.is('name')) throw expected(tokens, 'a variable');
    const column = model.columns.indexOf(tokens.word) ?? this.declare(tokens.word);
    tokens.advance();
    return column;
  }

  /** The format allows nearly any character in a name, so what was meant otherwise can pass for one. */
  private declare(name: string): number {
    const { tokens, model } = this;
    if (/^([#%!]|nan|```.*)$/i.test(name)) throw expected(tokens, 'a variable');
    if (name.endsWith(',')) throw tokens.error(`${quote(name)} ends with a comma. Leave it out.`);
    if (/\/[\d.]+$/.test(name.slice(-32))) {
      const message = `${quote(name)} was read as one name. To divide, write the coefficient as a decimal.`;
      model.warnings.add('lp_slash_in_name', tokens.line, message);
    }
    model.warnings.noteCodePage(name, tokens);
    return model.columns.declare(name);
  }

  /** An objective may be empty, or end with a constant, so a heading can stand where a variable could. */
  private isVariableNext(): boolean {
    const { tokens, headings } = this;
    if (!tokens.is('name')) return false;
    const heading = isObjective(headings.section) ? headings.next() : undefined;
    return (
      heading === undefined || !(tokens.startsLine || (heading.section === 'rows' && tokens.match(TWO_WORDS)))
    );
  }

  private readTerm(terms: Terms, sum: Sum): void {
    const { tokens } = this;
    let value = readSigns(tokens);
    if (tokens.is('number')) {
      const { line, word } = tokens;
      value *= tokens.value;
      tokens.advance();
      if (!tokens.accept('*') && !tokens.isSymbol('[') && !this.isVariableNext()) {
        sum.constant += value;
        return;
      }
      if (!Number.isFinite(value))
        throw tokens.error(`A coefficient must be finite, but this is ${quote(word)}.`, line);
    }
    sum.hasVariables = true;
    if (tokens.isSymbol('[')) return this.readBracket(terms.products(), value);
    const column = this.readVariable();
    const other = this.readSecondFactor(column);
    if (other === undefined) terms.addLinear(column, value);
    else terms.products().add(column, other, value);
  }

  private readSecondFactor(first: number): number | undefined {
    const { tokens } = this;
    if (!tokens.is('symbol')) return undefined;
    if (tokens.accept('*')) {
      if (tokens.is('name')) return this.readVariable();
      throw expected(tokens, 'a variable', 'A coefficient goes before its variable, and a square is x^2.');
    }
    if (!tokens.accept('^')) return undefined;
    if (!tokens.is('number') || tokens.value !== 2) throw expected(tokens, 'the power 2');
    tokens.advance();
    return first;
  }

  private readBracket(products: Entries, factor: number): void {
    const { tokens } = this;
    const { length: first, values } = products;
    tokens.advance();
    while (!tokens.isSymbol(']')) {
      if (products.length > first && !tokens.is('sign')) throw expected(tokens, '+, - or ]');
      this.readProduct(products);
    }
    const divisor = this.readDivisor();
    for (let p = first; p < products.length; p++) values.set(p, (factor * values.get(p)) / divisor);
  }

  private readProduct(products: Entries): void {
    const { tokens } = this;
    let value = readSigns(tokens);
    if (tokens.is('number')) {
      value *= this.readFinite();
      tokens.accept('*');
    }
    const column = this.readVariable();
    const other = this.readSecondFactor(column);
    if (other === undefined) throw expected(tokens, '^2 or *', 'Linear terms go outside the brackets.');
    products.add(column, other, value);
  }

  /** Passes the closing bracket, and what follows it. */
  private readDivisor(): number {
    const { tokens } = this;
    const { line } = tokens;
    tokens.advance();
    if (tokens.accept('/')) {
      if (tokens.value > 0 && tokens.is('number')) return this.readFinite();
      throw expected(tokens, '2 after ] /');
    }
    if (isObjective(this.headings.section)) {
      const message = 'These brackets have no / 2 after them, so their terms were not halved.';
      this.model.warnings.add('lp_not_halved', line, message);
    }
    return 1;
  }

  private readFinite(): number {
    const { tokens } = this;
    const { value } = tokens;
    if (value === Infinity) throw expected(tokens, 'a finite number');
    tokens.advance();
    return value;
  }
}
