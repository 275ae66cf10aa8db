// A JSON reader that sends matrices and vectors straight to the arena. It reads what JSON.parse reads, and
// Python's Infinity and NaN too.
import { isUtf8 } from 'node:buffer';
import { LimitError } from '../../errors.js';
import { PUSHED_BYTES } from '../../heap.js';
import { charge, demandRoom, f64, part, type F64, i32, scoped, u8 } from '../../linalg/arena.js';
import { kernels } from '../../linalg/wasm.js';
import { demandAtMost, MAX_CONTAINERS, MAX_ENTRIES, MAX_KEYS, MAX_NESTING } from '../../input/limits.js';
import { Table } from '../../input/lists.js';
import { quote } from '../../input/wording.js';
import { decodedBytes } from '../text.js';
import { BOXED_BYTES, CONTAINER_BYTES, fieldBytes, OUTGROWN_BYTES } from './costs.js';
import { invalidJson, placeOf, unexpected } from './syntax.js';

declare module '../../linalg/wasm.js' {
  interface Kernels {
    scanNumbers(text: number, cursor: number, out: number): number;
    countSeparators(text: number, length: number): number;
  }
}

/** Fields whose readers take a Float64Array or a Table in place of arrays. */
const BULK_KEYS = new Set(
  'D c A b bUpper Aeq beq lower upper rows cols values x M y weights linear quadratic'.split(' '),
);
/** Zero bytes after the text, which stop every scan and which SIMD loads may touch. */
const PADDING = 48;
/** A longer text is copied to the arena twice, so that it need not stay there during the solve. */
const KEPT_TEXT_BYTES = 2 ** 21;

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] =
  Buffer.from('"\\,:[]{}');
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
const WORDS = new Map<string, unknown>([
  ['null', null],
  ['true', true],
  ['false', false],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['NaN', NaN],
]);
const IN_WORD = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(/[\w.+-]/.test(String.fromCharCode(code))),
);

class JsonReader {
  private at = 0;
  private readonly cursor = i32(1);
  /** How much of `numbers` has been handed out. */
  private used = 0;
  private containers = 0;
  private entries = 0;

  /** `text` is `source` in the arena. `numbers` has room for every number in it. */
  constructor(
    private readonly source: Buffer,
    private readonly text: Uint8Array,
    private readonly numbers: F64,
  ) {}

  document(): unknown {
    const value = this.value(0);
    this.peek();
    if (this.at < this.source.length) throw unexpected(this.source, this.at, 'the end of the body');
    return value;
  }

  /** The next byte that is not white space. */
  private peek(): number {
    let code = this.text[this.at];
    while (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) code = this.text[++this.at];
    return code;
  }

  private take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  private demand(code: number, expected: string): void {
    if (!this.take(code)) throw unexpected(this.source, this.at, expected);
  }

  private value(depth: number): unknown {
    const code = this.peek();
    if (code === QUOTE) return this.string();
    if (code !== OPEN_LIST && code !== OPEN_OBJECT) return this.word();
    if (depth === MAX_NESTING) {
      const place = placeOf(this.source, this.at);
      throw new LimitError(
        'nesting_limit',
        `The JSON at ${place} is past the nesting limit of ${MAX_NESTING} levels. No request needs as many.`,
      );
    }
    demandAtMost(++this.containers, MAX_CONTAINERS, 'or more arrays and objects');
    charge(CONTAINER_BYTES);
    this.at++;
    return code === OPEN_LIST ? this.list(depth + 1) : this.object(depth + 1);
  }

  private word(): unknown {
    let end = this.at;
    while (IN_WORD[this.text[end]] === 1) end++;
    demandRoom(decodedBytes(end - this.at, false));
    const word = this.source.toString('latin1', this.at, end);
    const value = NUMBER.test(word) ? Number(word) : WORDS.get(word);
    if (value === undefined) throw unexpected(this.source, this.at, 'a value');
    this.at = end;
    return value;
  }

  private string(): string {
    const { text, source } = this;
    const from = this.at;
    let plain = true;
    let end = from + 1;
    for (let code = text[end]; code !== QUOTE; code = text[++end]) {
      if (code < 0x20) throw unexpected(source, end, 'a closing quote');
      if (code === BACKSLASH) end++;
      if (code === BACKSLASH || code > 0x7f) plain = false;
    }
    this.at = end + 1;
    charge(decodedBytes(end - from, !plain));
    if (plain) return source.toString('latin1', from + 1, end);
    if (!isUtf8(source.subarray(from, end))) {
      throw invalidJson(source, from, 'this string is not UTF-8. Save the file with that encoding.');
    }
    // For the string with its escapes, from which the other is made.
    demandRoom(decodedBytes(end - from));
    try {
      return JSON.parse(source.toString('utf8', from, end + 1)) as string;
    } catch {
      throw invalidJson(source, from, 'this string has a bad escape. Write a backslash as \\\\.');
    }
  }

  private object(depth: number): object {
    const object: Record<string, unknown> = {};
    if (this.take(CLOSE_OBJECT)) return object;
    let keys = 0;
    do {
      if (this.peek() !== QUOTE) throw unexpected(this.source, this.at, 'a field name in double quotes');
      const from = this.at;
      const key = this.string();
      if (Object.hasOwn(object, key)) {
        throw invalidJson(this.source, from, `the field ${quote(key)} appears twice. Keep one.`);
      }
      demandAtMost(++keys, MAX_KEYS, 'or more fields in one object');
      charge(fieldBytes(key));
      this.demand(COLON, 'a colon');
      const value = (BULK_KEYS.has(key) ? this.bulk() : undefined) ?? this.value(depth);
      // Assigning would set the prototype. As an own field it is refused like any unknown one.
      if (key === '__proto__') Object.defineProperty(object, key, { value, enumerable: true });
      else object[key] = value;
    } while (this.take(COMMA));
    this.demand(CLOSE_OBJECT, 'a comma or }');
    return object;
  }

  private list(depth: number): unknown[] {
    const list: unknown[] = [];
    if (this.take(CLOSE_LIST)) return list;
    do {
      const count = this.scan(this.used);
      this.entries += count || 1;
      demandAtMost(
        this.entries,
        MAX_ENTRIES,
        'or more entries in arrays that are not plain vectors or matrices',
      );
      charge(count > 0 ? count * (PUSHED_BYTES + BOXED_BYTES) : PUSHED_BYTES);
      for (let k = 0; k < count; k++) list.push(this.numbers[this.used + k]);
      if (count > 0) continue;
      const value = this.value(depth);
      if (typeof value === 'number') charge(BOXED_BYTES);
      list.push(value);
    } while (this.take(COMMA));
    this.demand(CLOSE_LIST, 'a comma or ]');
    charge(-OUTGROWN_BYTES * list.length);
    return list;
  }

  /** Has the kernel read as many numbers as it can, to `numbers` from `to` on. */
  private scan(to: number): number {
    this.cursor[0] = this.at;
    const count = kernels.scanNumbers(
      this.text.byteOffset,
      this.cursor.byteOffset,
      this.numbers.byteOffset + 8 * to,
    );
    this.at = this.cursor[0];
    return count;
  }

  /** Reads a list of finite numbers and its closing bracket. Returns where they end, or −1 for any other list. */
  private finiteList(to: number): number {
    do {
      const count = this.scan(to);
      to += count;
      if (count > 0) continue;
      const value = IN_WORD[this.peek()] === 1 ? this.word() : undefined;
      if (typeof value !== 'number' || !Number.isFinite(value)) return -1;
      this.numbers[to++] = value;
    } while (this.take(COMMA));
    return this.take(CLOSE_LIST) ? to : -1;
  }

  private handOut(end: number): F64 {
    const values = part(this.numbers, this.used, end);
    // Each array starts on 16 bytes, like any other in the arena.
    this.used = end + (end % 2);
    return values;
  }

  private table(): Table | undefined {
    let [rows, cols, end] = [0, 0, this.used];
    do {
      end = this.take(OPEN_LIST) ? this.finiteList(end) : -1;
      if (rows++ === 0) cols = end - this.used;
      if (end < 0 || end !== this.used + rows * cols) return undefined;
    } while (this.take(COMMA));
    return this.take(CLOSE_LIST) ? new Table(rows, cols, this.handOut(end)) : undefined;
  }

  private vector(): Float64Array | undefined {
    const end = this.finiteList(this.used);
    return end < 0 ? undefined : this.handOut(end);
  }

  /** A vector or a matrix of finite numbers. Anything else is left unread. */
  private bulk(): Float64Array | Table | undefined {
    const from = this.at;
    if (!this.take(OPEN_LIST)) return undefined;
    const value = this.peek() === OPEN_LIST ? this.table() : this.vector();
    if (value === undefined) this.at = from;
    else charge(CONTAINER_BYTES);
    return value;
  }
}

function load(source: Buffer): Uint8Array {
  const text = u8(source.length + PADDING);
  // fill is a memcpy, whereas set copies to shared memory a byte at a time unless the source is aligned.
  Buffer.from(text.buffer, text.byteOffset, source.length).fill(source);
  return text;
}

/** Every number but the last is followed by a comma, and every bulk array's padding comes with a colon. */
const mostNumbers = (text: Uint8Array): number =>
  kernels.countSeparators(text.byteOffset, text.length - PADDING) + 2;

/** The value in `source`, which is UTF-8 and not empty. Call it inside `scoped`. */
export function parseJson(source: Buffer): unknown {
  if (source.length <= KEPT_TEXT_BYTES) {
    const text = load(source);
    return new JsonReader(source, text, f64(mostNumbers(text))).document();
  }
  const numbers = f64(scoped(() => mostNumbers(load(source))));
  return scoped(() => new JsonReader(source, load(source), numbers).document());
}
