import { borrow } from '../heap.js';
import { HIGH, LOW, type Side } from '../model/problem.js';
import { eachTerm, limitOf, type Polyhedron } from './polyhedron.js';
import { seededRandom } from './random.js';
import { COMPUTED_ZERO } from './tolerances.js';

/** One limit of one constraint. */
export interface Facet {
  readonly k: number;
  readonly side: Side;
}

/** For a constraint's two facets, each in a list, and each with the mark that twinsOf sorts by. */
const BYTES_A_CONSTRAINT = 320;

export function facetsOf(set: Polyhedron): Facet[] {
  borrow(BYTES_A_CONSTRAINT * (set.m + set.n));
  const facets: Facet[] = [];
  for (let k = 0; k < set.m + set.n; k++) {
    if (set.low[k] > -Infinity) facets.push({ k, side: LOW });
    if (set.high[k] < Infinity && set.high[k] !== set.low[k]) facets.push({ k, side: HIGH });
  }
  return facets;
}

/** Facets that seem to lie in the same hyperplane as another. Any feasible point on one of them is a witness. */
export function twinsOf(set: Polyhedron): Facet[] {
  const random = seededRandom();
  const [p, q] = [0, 1].map(() => set.scales.subarray(set.m).map((scale) => random() / scale));
  // For random p and q, (a·p − limit) / a·q tells hyperplanes apart and ignores how each is scaled.
  const marked = facetsOf(set).map((facet) => {
    let [atP, atQ] = [-limitOf(set, facet.k, facet.side), 0];
    eachTerm(set, facet.k, (j, a) => {
      atP += a * p[j];
      atQ += a * q[j];
    });
    return { facet, mark: atP / atQ };
  });
  marked.sort((a, b) => a.mark - b.mark);
  const matches = (at: number): boolean =>
    at > 0 &&
    marked[at].facet.k !== marked[at - 1].facet.k &&
    marked[at].mark - marked[at - 1].mark <= COMPUTED_ZERO * Math.abs(marked[at].mark);
  return marked.filter((_, at) => matches(at)).map(({ facet }) => facet);
}
