import t from 'tap';
import { bruteForce, exactObjective } from './brute-force.js';

t.test('problems with known answers', async (t) => {
  const corner = { c: [-1, -2], A: [[1, 1]], bUpper: [3], lower: 0, upper: 2 };
  t.match(bruteForce(corner), { status: 'optimal', x: [1, 2], objective: -5, unique: false });
  t.match(bruteForce({ ...corner, sense: 'maximize' }), { status: 'optimal', objective: 0 });
  t.match(bruteForce({ ...corner, lower: 2 }), { status: 'infeasible' });
  t.match(bruteForce({ ...corner, lower: null, upper: null }), { status: 'unbounded' });
  t.match(bruteForce({ D: [[2]], c: [-1] }), { x: [0.5], objective: -0.25, unique: true });
  t.match(bruteForce({ c: [1, 1], A: [[1, 1]], b: [4] }), { objective: 4 }, 'a set with no vertex');
});

t.test('doubles are taken exactly', async (t) => {
  t.match(bruteForce({ D: [[2]], c: [-0.3], lower: 0 }), { x: [0.15] });
  t.match(bruteForce({ c: [1], A: [[1], [-1]], b: [0.1 + 0.2, -0.3] }), { status: 'infeasible' });
  t.match(bruteForce({ D: [[1]], c: [-(2 ** 40 + 1)], constant: 2 ** 79 + 2 ** 40 }), { objective: -0.5 });
  t.equal(
    exactObjective({ D: [[1]], c: [-(2 ** 40 + 1)], constant: 2 ** 79 + 2 ** 40 }, [2 ** 40 + 0.5]),
    -0.375,
  );
});
