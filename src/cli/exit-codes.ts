export const EXIT = { success: 0, fault: 1, badInput: 2, provedOtherwise: 3, undecided: 4 };

const SUCCESSES = ['optimal', 'nondegenerate'];
const PROOFS = ['infeasible', 'unbounded', 'nonconvex', 'degenerate'];

export function exitCodeOf(status: string): number {
  if (SUCCESSES.includes(status)) return EXIT.success;
  return PROOFS.includes(status) ? EXIT.provedOtherwise : EXIT.undecided;
}
