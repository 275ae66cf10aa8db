import { checkNondegeneracy, solve, solveBatch, solvePath } from 'facewalk';
import t from 'tap';
import { runCommand } from '../support/service.js';

const PROBLEM = { squares: { y: [1.4, 2.6, -3.2] } };

t.test('faults name the field and the mend', async (t) => {
  const cases = [
    [{ integers: [1, 2, 3] }, 'invalid_index', '/integers/2', /from 0 to 2.*start at 0/],
    [{ integers: [0.5] }, 'invalid_index', '/integers/0', /whole number/],
    [{ integers: [true, false, true] }, 'invalid_index', '/integers/0', /whole number/],
    [{ integers: [0, 1, 1] }, 'wrong_size', '/integers', /flag for each variable.*indices/],
    [{ maxNonzeros: -1 }, 'invalid_value', '/maxNonzeros', /whole number, at least 0/],
    [{ options: { gap: 5 } }, 'invalid_value', '/options/gap', /from 0 to 1/],
    [{ integrality: [0] }, 'unknown_field', '/integrality', /"integers"/],
    [{ mipGap: 0.1 }, 'unknown_field', '/mipGap', /"gap", inside "options"/],
    [{ integers: [0], options: { trace: true } }, 'continuous_only', '/options/trace', /lower and upper/],
    [{ integers: [0], options: { report: true } }, 'continuous_only', '/options/report', /lower and upper/],
    [{ maxNonzeros: 1, gradientOf: [1, 0, 0] }, 'continuous_only', '/gradientOf', /lower and upper/],
  ];
  for (const [fields, code, path, message] of cases)
    t.throws(() => solve({ ...PROBLEM, ...fields }), { code, path, message }, JSON.stringify(fields));
  t.throws(() => solveBatch({ ...PROBLEM, cases: [{}, { integers: [7] }] }), { path: '/cases/1/integers/0' });
});

t.test('a path and a check refuse them', async (t) => {
  const refusal = (path) => ({
    code: 'unknown_field',
    path,
    message: /for continuous problems: use \/solve/,
  });
  t.throws(
    () => solvePath({ ...PROBLEM, integers: [0], direction: {}, range: [0, 1] }),
    refusal('/integers'),
  );
  t.throws(() => checkNondegeneracy({ ...PROBLEM, maxNonzeros: 1 }), refusal('/maxNonzeros'));
});

t.test('indices may come in any order, repeated, bare or typed', async (t) => {
  for (const integers of [[2, 2], 2, Int32Array.of(2), [[2]]])
    t.strictSame(solve({ ...PROBLEM, integers }).x, [1.4, 2.6, -3]);
  t.strictSame(solve({ ...PROBLEM, integers: [2, 0] }).x, [1, 2.6, -3]);
});

t.test("a model file's integers are solved for, and maxNonzeros may be given beside it", async (t) => {
  const input = 'max\n 5 a + 4 b\nst\n 6 a + 4 b <= 24\n a + 2 b <= 7\nbounds\n a <= 3.5\ngeneral\n a b\nend';
  const answerTo = (...flags) => JSON.parse(runCommand(['solve', '-', ...flags], { input }).stdout);
  t.strictSame(answerTo().x, [3, 1]);
  t.strictSame(answerTo('--max-nonzeros', '1', '--gap', '0').x, [3, 0]);
});
