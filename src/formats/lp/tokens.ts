// An LP file as a stream of tokens.
import { quote } from '../../input/wording.js';
import { FileError, unsupported } from '../model-file.js';
import { TextLines } from '../text.js';

/** A label is a name with its colon. A symbol is any other single character, or an arrow. */
type Kind = 'number' | 'name' | 'label' | 'sign' | 'relation' | 'symbol' | 'end';

/** Control characters, and the spaces that word processors leave. */
const BLANK = String.raw`\x00-\x20\xa0\u2000-\u200b\u202f\u2060\u3000\ufeff`;
/** Operators, and typeset ones that would otherwise pass for part of a name, as in x². */
const OPERATORS = String.raw`\\+*^<>=:[\]\x7f-\x9f²³×·÷\u2010-\u2015\u2212≠≤≥≦≧⩽⩾-`;
export const SPACE = `[${BLANK}]`;
export const NAME_CHARACTER = `[^${BLANK}${OPERATORS}]`;

/** Some people end each line with a semicolon. */
const GAP = new RegExp(`${SPACE}*(?:;${SPACE}*(?=\\\\|/\\*|//|$))?`, 'y');
/** The ASCII characters that begin no gap. Most tokens follow one space or none, and need no pattern to find. */
const IS_PLAIN = Uint8Array.from({ length: 0x80 }, (_, code) =>
  Number(code > 0x20 && !';/\\'.includes(String.fromCharCode(code))),
);
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const NAME_RUN = new RegExp(`[^(;${BLANK}${OPERATORS}]*`, 'y');
/** An index such as [New-York,3] or (-1) may hold operators. */
const INDEX = new RegExp(
  `\\[[^[\\]^${BLANK}]{0,255}\\]|\\([^()${BLANK}]{0,255}\\)|\\(|;(?=${NAME_CHARACTER})`,
  'y',
);
const INDEX_FIRST = new Set('[(;');
const COLON = new RegExp(`${SPACE}*:`, 'y');
/** A label may be what no variable can, such as 12 or north-east. */
const ODD_LABEL = new RegExp(`[^+<>=:\\\\[${BLANK}-][^+<>=:\\\\${BLANK}]{0,255}(?=${SPACE}*:)`, 'y');
const RELATION = /<=?|=[<>=]?|>=?|[≤≥≦≧⩽⩾]/y;
const ARROW = /<?->/y;
const NEVER_FIRST = '[(),/;';
const MAY_COMBINE = /[\u0300-\uffff]/;
const INFINITY = /^inf(inity)?$/i;

export const [AT_MOST, EQUAL, AT_LEAST] = [-1, 0, 1];

export class Tokens extends TextLines {
  kind: Kind = 'end';
  word = '';
  /** A number's value, a sign's ±1, or a relation's AT_MOST, EQUAL or AT_LEAST. */
  value = 0;
  startsLine = true;
  /** Where the token begins in its line. */
  column = 0;
  /** Hears each comment that has a line to itself. */
  onComment?: (comment: string) => void;
  /** Whether a line has ended with a semicolon. */
  hasSemicolons = false;
  private current = '';
  private at = 0;
  private hasMarks = false;

  advance(): void {
    this.startsLine = this.line === 0;
    if (!this.skipGaps()) return this.take('end', 0);
    this.column = this.at;
    const code = this.current.charCodeAt(this.at);
    if (code === 0x2b) return this.take('sign', this.at + 1, 1);
    if ((code === 0x2d || code === 0x3c) && this.endOf(ARROW) > 0)
      return this.take('symbol', ARROW.lastIndex);
    if (code === 0x2d || code === 0x2212) return this.take('sign', this.at + 1, -1);
    if (this.startsLine && this.readLabel(this.endOf(ODD_LABEL))) return;
    if (code <= 0x39 && this.endOf(NUMBER) > 0) {
      this.take('number', NUMBER.lastIndex);
      this.value = Number(this.word);
    } else if (!this.readName()) this.readOperator();
  }

  is(kind: Kind): boolean {
    return this.kind === kind;
  }

  isSymbol(symbol: string): boolean {
    return this.kind === 'symbol' && this.word === symbol;
  }

  /** Passes the symbol, if it is next. */
  accept(symbol: string): boolean {
    if (!this.isSymbol(symbol)) return false;
    this.advance();
    return true;
  }

  /** Matches a sticky pattern against the line, from the start of this token. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.column;
    return this.is('end') ? null : pattern.exec(this.current);
  }

  /** Goes on from so many characters past the start of this token. */
  skip(length: number): void {
    this.at = this.column + length;
    this.advance();
  }

  /** This token, for a message. */
  get found(): string {
    return this.is('end') ? 'the end of the file' : quote(this.is('label') ? `${this.word}:` : this.word);
  }

  error(reason: string, line = this.line): FileError {
    return new FileError('LP', line, reason);
  }

  unsupported(what: string): FileError {
    return unsupported('LP', this.line, what);
  }

  /** Moves to the next token's first character. False if there is none. */
  private skipGaps(): boolean {
    if (this.current.charCodeAt(this.at) === 0x20) this.at++;
    if (IS_PLAIN[this.current.charCodeAt(this.at)] === 1) return true;
    for (;;) {
      const from = this.at;
      this.at = this.endOf(GAP);
      const { current, at } = this;
      if (current.startsWith('/*', at)) this.skipBlockComment();
      else if (at < current.length && current[at] !== '\\' && !current.startsWith('//', at)) return true;
      else {
        this.hasSemicolons ||= current.slice(from, at).includes(';');
        if (this.startsLine && at < current.length) this.onComment?.(current);
        if (!this.turnLine()) return false;
      }
    }
  }

  private skipBlockComment(): void {
    const { line } = this;
    this.at += 2;
    while (!this.current.includes('*/', this.at)) {
      if (!this.turnLine()) throw this.error('This comment has no */ to end it.', line);
    }
    this.at = this.current.indexOf('*/', this.at) + 2;
  }

  private turnLine(): boolean {
    const hasMore = this.nextLine();
    this.current = hasMore ? this.text.slice(this.from, this.to) : '';
    this.hasMarks = MAY_COMBINE.test(this.current);
    this.at = 0;
    this.startsLine = true;
    return hasMore;
  }

  private readName(): boolean {
    if (NEVER_FIRST.includes(this.current[this.at])) return false;
    let end = this.endOf(NAME_RUN);
    if (end === this.at) return false;
    while (INDEX_FIRST.has(this.current[end]) && this.endOf(INDEX, end) > 0)
      end = this.endOf(NAME_RUN, INDEX.lastIndex);
    if (this.readLabel(end)) return true;
    this.take('name', end);
    if (INFINITY.test(this.word)) [this.kind, this.value] = ['number', Infinity];
    return true;
  }

  /** Takes the text up to `end` as a label, if a colon follows it that is not within an index. */
  private readLabel(end: number): boolean {
    if (end <= 0 || this.endOf(COLON, end) < 0) return false;
    if (/\[[^\]]*$|\([^)]*$/.test(this.current.slice(Math.max(this.at, end - 255), end))) return false;
    this.take('label', end);
    this.at = COLON.lastIndex;
    return true;
  }

  private readOperator(): void {
    if (this.endOf(RELATION) < 0) return this.take('symbol', this.at + 1);
    this.take('relation', RELATION.lastIndex);
    this.value = /[<≤≦⩽]/.test(this.word) ? AT_MOST : /[>≥≧⩾]/.test(this.word) ? AT_LEAST : EQUAL;
  }

  /** Where a sticky pattern's match ends, or −1. */
  private endOf(pattern: RegExp, from = this.at): number {
    pattern.lastIndex = from;
    return pattern.test(this.current) ? pattern.lastIndex : -1;
  }

  private take(kind: Kind, end: number, value = 0): void {
    this.kind = kind;
    this.word = this.current.slice(this.at, end);
    // An accent may be typed as a mark of its own, and must not make a second variable that looks the same.
    if (this.hasMarks) this.word = this.word.normalize();
    this.value = value;
    this.at = end;
  }
}
