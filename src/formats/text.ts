// Between bytes and strings, a piece at a time, so that no long text is ever on the heap whole.
import { constants, isUtf8 } from 'node:buffer';
import { borrow, stringBytes } from '../heap.js';
import { demandAtMost } from '../input/limits.js';

/** A string this long is small enough to go uncounted. */
export const PIECE_LENGTH = 64 * 1024;
/** A reader may hold a line, its fields joined again, and one of them in upper case, which can be longer. */
const LINE_COPIES = 4;
const [LF, CR] = [0x0a, 0x0d];
const encoder = new TextEncoder();

/** The most heap that `length` bytes take once they are decoded. */
export function decodedBytes(length: number, isWide = true): number {
  demandAtMost(length, constants.MAX_STRING_LENGTH, 'bytes in one line or string');
  return stringBytes(length, isWide);
}

/** Gathers text as UTF-8, and borrows the memory for it. */
export class TextSink {
  private readonly pieces: Uint8Array[] = [];
  private pending = '';

  /** `text` should not be much longer than PIECE_LENGTH. */
  readonly write = (text: string): void => {
    this.pending += text;
    if (this.pending.length >= PIECE_LENGTH) this.flush();
  };

  /** All that was written. Each piece has its buffer to itself, so it can be moved to another thread. */
  end(): Uint8Array[] {
    this.flush();
    return this.pieces;
  }

  private flush(): void {
    const piece = encoder.encode(this.pending);
    borrow(piece.length);
    this.pieces.push(piece);
    this.pending = '';
  }
}

export const lengthOf = (pieces: Uint8Array[]): number => pieces.reduce((sum, { length }) => sum + length, 0);

/** The lines of a model file. Read them inside `borrowing`. */
export class TextLines {
  /** Older files have a code page, mostly in comments. Any reading of it keeps distinct names distinct. */
  readonly encoding: 'utf8' | 'latin1';
  readonly isOneLine: boolean;
  /** The current line's number, from 1. */
  line = 0;
  /** The current line runs from `from` to `to` in `text`, which holds its neighbours too. */
  protected text = '';
  protected from = 0;
  protected to = -1;
  private readonly newline: number;
  private decoded = 0;

  constructor(private readonly bytes: Buffer) {
    const body = bytes.subarray(0, bytes.findLastIndex((code) => code > 0x20) + 1);
    this.encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
    this.newline = body.includes(LF) ? LF : CR;
    this.isOneLine = !body.includes(this.newline);
  }

  protected nextLine(): boolean {
    if (this.to + 1 >= this.text.length && !this.decodePiece()) return false;
    this.from = this.to + 1;
    this.to = this.text.indexOf(this.newline === LF ? '\n' : '\r', this.from);
    if (this.to < 0) this.to = this.text.length;
    this.line++;
    return true;
  }

  /** Takes whole lines, so that no character is cut in two. */
  private decodePiece(): boolean {
    const { bytes, decoded } = this;
    if (decoded === bytes.length) return false;
    const end = bytes.indexOf(this.newline, decoded + PIECE_LENGTH) + 1 || bytes.length;
    if (end - decoded > 2 * PIECE_LENGTH) borrow(LINE_COPIES * decodedBytes(end - decoded));
    this.text = bytes.toString(this.encoding, decoded, end);
    this.to = -1;
    this.decoded = end;
    return true;
  }
}
