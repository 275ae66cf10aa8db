// The sentences of an answer, which name constraints as the caller knows them.
import type { Names } from '../../schemas/problem.js';
import { LOW, type Problem, INACTIVE } from '../model/problem.js';
import type { Unmet } from './blocks.js';
import type { Spent } from './effort.js';
import type { Witness } from './polyhedron.js';
import { MAX_CELLS } from './probes.js';
import { COMPUTED_ZERO } from './tolerances.js';
import type { Proof } from './vertices/search.js';

const MAX_NAMED = 6;
const LONGEST_NAME = 60;

const PROOFS: Record<Proof, (vertices: number) => string> = {
  box: () => 'the limits on each variable are never tight together',
  corners: () => 'the one row that cuts the box of bounds passes through none of its corners',
  independent: () => 'the constraints that can be tight are independent even when all are taken together',
  vertices: (count) =>
    `the search reached every vertex (${count} in all), and none has a tight constraint to spare`,
};

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

export const shortOf = ({ budget }: Spent): string =>
  budget === 'time'
    ? 'The time limit (options.timeLimitMs) ran out'
    : 'The memory limit (MAX_MEMORY_MB) was reached';

export class Wording {
  constructor(
    private readonly problem: Problem,
    private readonly names: Names = {},
  ) {}

  private label(kind: string, index: number, names?: readonly string[]): string {
    const name = names?.[index];
    return name ? `${kind} ${index} (${JSON.stringify(name.slice(0, LONGEST_NAME))})` : `${kind} ${index}`;
  }

  variable(j: number): string {
    return this.label('variable', j, this.names.variables);
  }

  private constraint(k: number, side: number = INACTIVE): string {
    const { m, inequalities, low, high } = this.problem;
    const twoSided = side !== INACTIVE && low[k] < high[k] && high[k] - low[k] < Infinity;
    const limit = twoSided ? `the ${side === LOW ? 'lower' : 'upper'} limit of ` : '';
    if (k < inequalities) return limit + this.label('row', k, this.names.rows);
    if (k < m) return this.label('equality', k - inequalities, this.names.equalities);
    const bound = side === INACTIVE ? 'bounds' : side === LOW ? 'lower bound' : 'upper bound';
    return `the ${low[k] === high[k] ? 'fixed value' : bound} of ${this.variable(k - m)}`;
  }

  /** The first few, in a phrase. */
  list<Item>(items: readonly Item[], name: (item: Item) => string): string {
    const named = items.slice(0, items.length > MAX_NAMED ? MAX_NAMED - 1 : MAX_NAMED).map(name);
    if (items.length > named.length) named.push(`${items.length - named.length} more`);
    return named.length === 1 ? named[0] : `${named.slice(0, -1).join(', ')} and ${named.at(-1)}`;
  }

  dependent({ sides, weights }: Witness): string {
    const { low, high } = this.problem;
    const name = (k: number): string => this.constraint(k, sides[k]);
    const involved = [...weights.keys()].filter((k) => weights[k] !== 0);
    if (involved.length === 1) {
      return `${capital(name(involved[0]))} is all zeros and has a limit of 0, so it is tight everywhere and constrains nothing. Remove it.`;
    }
    const meeting = `At the witness, ${this.list(involved, name)} are tight and linearly dependent.`;
    const inequalities = involved.filter((k) => low[k] !== high[k]);
    if (inequalities.length === 0) return `${meeting} The others imply ${name(involved.at(-1)!)}: remove it.`;
    // An inequality that stands alone on its side of the dependency is a positive combination of the rest.
    const camps = [1, -1].map((sign) => inequalities.filter((k) => sign * sides[k] * weights[k] > 0));
    const [implied] = camps
      .filter((camp) => camp.length === 1)
      .flat()
      .sort((a, b) => a - b);
    if (implied !== undefined) return `${meeting} The others imply ${name(implied)}: remove or loosen it.`;
    if (camps.some((camp) => camp.length === 0)) {
      return `${meeting} They leave each other no slack at any feasible point: state them as equalities and drop one, or loosen a limit.`;
    }
    return `${meeting} None of them follows from the others: move one of their limits slightly to split the point.`;
  }

  proved(proofs: ReadonlySet<Proof>, vertices: number): string {
    const grounds = [...proofs].sort().map((proof) => PROOFS[proof](vertices));
    if (grounds.length === 0)
      return 'No row can be tight, and bounds on different variables are always independent.';
    if (grounds.length === 1)
      return `The tight constraints are independent at every feasible point: ${grounds[0]}.`;
    return `The variables fall into groups that share no row, and in each group one of these is so: ${grounds.join('; ')}.`;
  }

  empty(unmet?: Unmet): string {
    const empty = 'No point meets all the constraints, so there is none at which the condition could fail.';
    if (!unmet) return `${empty} Solve the problem to see which conflict.`;
    const { k, shortfall } = unmet;
    const hint =
      shortfall < COMPUTED_ZERO ? ' If that is rounding in the data, mend it and check again.' : '';
    return `${empty} The limits on single variables rule out ${this.constraint(k)}, by ${Number(shortfall.toPrecision(2))}.${hint}`;
  }

  spent(spent: Spent, vertices: number): string {
    const point = 'as x a point that matters, such as the solution, to check that one';
    return spent.budget === 'size'
      ? `No cheap proof applies and no witness was found, and the vertices are not searched where linked rows × variables exceed ${MAX_CELLS}. Send ${point}.`
      : `${shortOf(spent)} after ${vertices} vertices, with neither a proof nor a witness. Raise it, or send ${point}.`;
  }

  unwritable(): string {
    return 'A degenerate point was found, but it does not pass the final check in double precision. Bring the rows and variables to comparable units.';
  }
}
