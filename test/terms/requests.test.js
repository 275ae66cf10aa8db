// Mistakes in the extra terms, and what the nondegeneracy check makes of them.
import { checkNondegeneracy, solve } from 'facewalk';
import t from 'tap';

const ROW = { c: [1], A: [[1]], b: [1] };

t.test('a mistake is refused, with its field and its mend', async (t) => {
  for (const [request, path, message] of [
    [{ squares: { M: [[1, 2]], y: [1, 2] } }, '/squares/y', /one for each row of M/],
    [{ squares: { weights: [1, -1] } }, '/squares/weights/1', /0 or more/],
    [{ c: [1], squares: { y: [null] } }, '/squares/y/0', /finite number/],
    [{ c: [1, 2], absolutes: [{}, { M: [[1, 2, 3]] }] }, '/absolutes/1/M', /has 2 variables/],
    [{ squares: {} }, '/c', /a term with its M/],
    [{ ...ROW, soft: { linear: [-1] } }, '/soft/linear/0', /0 or more/],
    [{ ...ROW, soft: { quadratic: [1, 2] } }, '/soft/quadratic', /one for each row of A/],
    [{ c: [1], soft: { linear: 1 } }, '/soft', /Only rows of A can be soft/],
    [{ squares: { X: [[1]] } }, '/squares/X', /Did you mean "M"/],
  ])
    t.throws(() => solve(request), { path, message });
});

t.test("other libraries' names for least squares point to squares", async (t) => {
  for (const name of ['C', 'd', 'R', 's', 'X', 'y'])
    t.throws(() => solve({ [name]: [1] }), { message: /"squares"/ }, name);
});

t.test('soft rows with no other objective give the nearest feasible problem', async (t) => {
  const request = { A: [[1], [1]], b: [3, null], bUpper: [null, 1], c: [0] };
  t.match(solve(request).message, /"soft"/);
  t.same(solve({ ...request, soft: { quadratic: 1 } }).violations, [1, 1]);
});

t.test('the nondegeneracy check counts squares in D, and soft rows as no constraints', async (t) => {
  const corner = { A: [[1, 1]], bUpper: [2], upper: 1 };
  const verdicts = (terms) => {
    const { positiveDefinite, independence, diagnostics } = checkNondegeneracy({ ...corner, ...terms });
    t.match(diagnostics.warnings, [{ code: 'terms_restated' }]);
    return [positiveDefinite.verdict, independence.verdict];
  };
  t.same(verdicts({ squares: { M: [[1, 1]] } }), ['fails', 'fails']);
  t.same(verdicts({ squares: [{ M: [[1, 1]] }, { M: [[1, 2]] }] }), ['holds', 'fails']);
  t.same(verdicts({ absolutes: {}, soft: { linear: 1 } }), ['fails', 'holds']);
});
