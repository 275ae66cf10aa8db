import t from 'tap';
import { bruteForce } from './brute-force.js';

t.test('problems with known answers', async (t) => {
  const corner = { c: [-1, -2], A: [[1, 1]], bUpper: [3], lower: 0, upper: 2 };
  t.match(bruteForce(corner), { status: 'optimal', x: [1, 2], objective: -5, unique: false });
  t.match(bruteForce({ ...corner, sense: 'maximize' }), { status: 'optimal', objective: 0 });
  t.match(bruteForce({ ...corner, lower: 2 }), { status: 'infeasible' });
  t.match(bruteForce({ ...corner, lower: null, upper: null }), { status: 'unbounded' });
  t.match(bruteForce({ D: [[2]], c: [-1] }), { x: [0.5], objective: -0.25, unique: true });
  t.match(bruteForce({ c: [1, 1], A: [[1, 1]], b: [4] }), { objective: 4 }, 'a set with no vertex');
  t.throws(() => bruteForce({ D: [[2]], c: [0.3], lower: 0 }), /whole numbers/);
});
