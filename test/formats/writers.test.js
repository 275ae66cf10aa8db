// Model files mean what their writers meant.
import assert from 'node:assert/strict';
import loadHighs from 'highs';
import t from 'tap';
import { solve } from 'facewalk';
import { parseLp } from '#src/formats/lp/parse.js';
import { parseMps } from '#src/formats/mps/parse.js';
import { scoped } from '#src/linalg/arena.js';
import { parse, readBody, refusal } from '../input/support.js';
import { assertClose, forSeeds } from '../support/property.js';
import { times } from '../support/random.js';

/** The objective has the cost 3 and the right-hand side 10. */
const mps = (header, sense = '') =>
  `${header}NAME\n${sense}ROWS\n N R0\nCOLUMNS\n x R0 3\nRHS\n RHS R0 10\nENDATA\n`;
const LP_SOLVE = "*<meta creator='lp_solve v5.5'>\n*<meta rows=0>\n";
const MAXIMISED = `${LP_SOLVE}*<meta origsense='MAX'>\n*\n`;
const GLPK = '* Problem:    a\n* Class:      LP\n* Rows:       1\n* Format:     Free MPS\n*\n';

t.test("an MPS file's sense and constant", async (t) => {
  const cases = [
    [mps(''), undefined, ['min', 3, -10, 'mps_constant_sign']],
    [mps(''), 'maximize', ['max', 3, -10, 'mps_constant_sign']],
    [mps('*SENSE:Maximize\n'), undefined, ['max', 3, -10, 'mps_constant_sign']],
    [mps('*SENSE:Maximize\n'), 'minimize', ['min', 3, -10, 'mps_constant_sign']],
    [mps('*SENSE:Maximize\n', 'OBJSENSE MIN\n'), undefined, ['min', 3, -10, 'mps_constant_sign']],
    [mps(LP_SOLVE), undefined, ['min', 3, 10]],
    [mps(MAXIMISED), undefined, ['max', -3, -10]],
    [mps(MAXIMISED), 'minimize', ['min', -3, -10]],
    [mps(MAXIMISED, 'OBJSENSE\n MAX\n'), undefined, ['max', 3, -10]],
    [mps(GLPK), undefined, ['min', 3, 10, 'mps_sense_unknown']],
    [mps(GLPK), 'maximize', ['max', 3, 10]],
  ];
  for (const [text, sense, expected] of cases) {
    for (const newline of ['\n', '\r\n', '\r']) {
      const { problem: p, warnings } = readBody(text.replaceAll('\n', newline), { query: { sense } });
      t.strictSame(
        [p.sense > 0 ? 'min' : 'max', p.sense * p.c[0], p.sense * p.constant, ...warnings],
        expected,
      );
    }
  }
});

t.test('a name may begin with $', async (t) => {
  const text = '$ a note\nROWS\n N C\nCOLUMNS\n$x C 1\n$y is next\n $y C 2\nENDATA';
  t.strictSame(readBody(text).names.variables, ['$x', '$y']);
});

t.test('integers are read with their bounds', async (t) => {
  const marked = "ROWS\n N C\nCOLUMNS\n u C 1\n M 'MARKER' 'INTORG'\n a C 1\n b C 1\n M 'MARKER' 'INTEND'\n";
  const bounded = ' c C 1\n d C 1\n e C 1\nBOUNDS\n LO B b 0\n BV B c\n LI B d -2\n UI B e 7\nENDATA';
  const listed =
    'min u + a + b + c + d + e\nbinary\n a c\ngenerals\n b\n d e\nbounds\n c free\n d >= -2\n e <= 7\nend';
  const files = [
    [parseMps, marked + bounded],
    [parseLp, listed],
  ];
  for (const [read, text] of files) {
    const found = scoped(() => {
      const { integers, lower, upper } = read(Buffer.from(text));
      return [integers, lower, upper].map((list) => [...list]);
    });
    t.strictSame(found, [
      [1, 2, 3, 4, 5],
      [0, 0, 0, 0, -2, 0],
      [Infinity, 1, Infinity, 1, Infinity, 7],
    ]);
  }
  t.match(refusal(() => readBody('min gen\nbinary\ngen\nend')).message, /line 3: .*Indent it/);
  t.strictSame(readBody('min gen\nbinary\n gen\nend').names.variables, ['gen']);
});

/** A bounded, feasible model, in spellings that HiGHS reads too. */
function randomLp({ integer, pick, chance, shuffle }) {
  const names = shuffle(['x', 'y1', 'z_2', 'w(1,a)', 'q#', 'v.b']).slice(0, integer(1, 6));
  const gap = () => pick([' ', ' ', '  ', '\t', '\n ']);
  const term = (value, name) => `${value < 0 ? '-' : '+'}${pick(['', ' '])}${Math.abs(value)}${gap()}${name}`;
  const sum = () => names.map((name) => term(integer(-40, 40) / 8, name)).join(gap());
  const sign = pick([1, -1]);
  const squares = names.map((name) => term(sign * integer(4, 9), pick([`${name} ^ 2`, `${name} * ${name}`])));
  const cross = names.slice(1).map((name, j) => term(integer(-3, 3), `${names[j]} * ${name}`));
  const quadratic = chance(0.6) ? `+ [ ${[...squares, ...cross].join(gap())} ]/2` : '';
  const limit = () => pick([`<= ${integer(1, 9)}`, `>= -${integer(1, 9)}`, '= 0']);
  const rows = times(integer(0, 3), (i) => ` r${i}: ${sum()} ${limit()}`);
  const bounds = names.map((name) =>
    pick([` ${name} <= 3`, ` -2 <= ${name} <= 5`, ` ${name} >= -1\n ${name} <= 2`]),
  );
  const objective = `${sign > 0 ? 'min' : 'Maximize'}\n obj: ${sum()} + ${integer(0, 9)} ${quadratic}`;
  return [objective, pick(['st', 'Subject To']), ...rows, 'Bounds', ...bounds, 'End\n'].join('\n');
}

const highs = await loadHighs();
forSeeds(t, 'an LP file has the optimum that HiGHS finds in it', 150, (random, run) => {
  const text = randomLp(random);
  const { objective } = run(text, () => scoped(() => solve(parse(text))));
  const theirs = highs.solve(text);
  assert.equal(theirs.Status, 'Optimal');
  assertClose(objective, theirs.ObjectiveValue, 1e-5, 'the objective');
});
