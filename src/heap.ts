// Memory outside the arena whose size the caller controls. It must be counted before it is allocated: V8 aborts
// the whole process, not just the thread, when one large allocation passes a heap's limit.
import { charge } from './linalg/arena.js';

/** An entry of an array that was made at its full length. */
export const SLOT_BYTES = 8;
/** An entry of an array that is pushed to: V8 grows it by half, and holds both copies while it does. */
export const PUSHED_BYTES = 20;
/** An entry of a Map, which doubles in the same way. */
export const MAP_ENTRY_BYTES = 84;

/** A string has two bytes for every character unless all of them are Latin-1. */
export const stringBytes = (characters: number, isWide: boolean): number =>
  24 + (isWide ? 2 : 1) * characters;

/** What one piece of work has borrowed of the memory limit. */
export class Loan {
  static open?: Loan;
  bytes = 0;

  /** Runs `work`, and puts down to this loan whatever it borrows. */
  during<Result>(work: () => Result): Result {
    const outer = Loan.open;
    Loan.open = this;
    try {
      return work();
    } finally {
      Loan.open = outer;
    }
  }

  repay(): void {
    charge(-this.bytes);
    this.bytes = 0;
  }
}

/** Counts bytes until the open loan is repaid, or with none until the call ends. Throws if they do not fit. */
export function borrow(bytes: number): void {
  charge(bytes);
  if (Loan.open !== undefined) Loan.open.bytes += bytes;
}

/** Leaves bytes that were borrowed counted until the call ends, because the result holds them. */
export function keep(bytes: number): void {
  borrow(-bytes);
  charge(bytes);
}

/** Runs `work`, and then gives back all that it borrowed. */
export function borrowing<Result>(work: (loan: Loan) => Result): Result {
  const loan = new Loan();
  try {
    return loan.during(() => work(loan));
  } finally {
    loan.repay();
  }
}
