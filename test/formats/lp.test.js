import t from 'tap';
import { editorOf, read, readBody, refusal, SAMPLE, SAMPLE_LP } from '../input/support.js';

const edited = editorOf(SAMPLE_LP);
const QUADRATIC = /\+ \[.*/;

t.test('spellings that mean the same', async (t) => {
  const expected = read(SAMPLE);
  t.strictSame(readBody(SAMPLE_LP), expected);
  const spellings = {
    'no comment and no last newline': [
      [/^.*\n/, ''],
      [/\n$/, ''],
    ],
    'short headings': [
      ['Minimize', 'min'],
      ['Subject To', 's.t.'],
      ['Bounds', 'bound'],
    ],
    'other headings': [
      ['Minimize', 'MINIMISE:'],
      ['Subject To', 'such  that:'],
      ['Bounds', 'BOUNDS:'],
    ],
    'headings beside their statements': [[/(Minimize|To|Bounds)\n/g, '$1']],
    'one line': [
      [/^.*\n/, ''],
      [/\n/g, ' '],
    ],
    'no spaces': [
      [/ *([-+*/<>=:[\]]+) */g, '$1'],
      [/(\d) (?=[XYZ])/g, '$1'],
    ],
    'a token to a line': [[/(?<!Subject|A|\\) /g, '\n']],
    'other relations': [
      ['>= 1', '=> 1'],
      ['<= 4', '< 4'],
      ['<= 10', '=< 10'],
      ['= 0', '== 0'],
    ],
    'typeset signs and spaces': [
      [/<=/g, '≤'],
      [/>=/g, '≥'],
      [/-/g, '−'],
      [/ /g, '\xa0'],
    ],
    'limits on the left': [
      ['2 X + Y >= 1', '1 <= 2 X + Y'],
      ['X <= 4', '4 >= X'],
    ],
    'a falling range': [['6 <= X + 3 Z <= 10', '10 >= X + 3 Z >= 6']],
    'an open range': [['2 X + Y >= 1', '1 <= 2 X + Y <= +inf']],
    'constants among the terms': [
      ['X + 3 Z <= 10', 'X + 1 + 3 Z - 1 <= 10'],
      ['Y >= 1', 'Y + 2 >= 3'],
    ],
    'repeated terms and signs': [
      ['2 X + Y >=', 'X - - Y + + X >='],
      ['+ 7', '+ 3 + 4'],
    ],
    'products with *': [
      ['1.5 X', '15e-1 * X'],
      ['4 X^2', '4 * X * X'],
    ],
    'spaced powers': [
      ['X^2', 'X ^2'],
      ['Y^2', 'Y ^ 2'],
    ],
    'no brackets': [[QUADRATIC, '+ 2 X^2 - Y * X + Y^2']],
    'two brackets, one negated': [[QUADRATIC, '- [ X * Y + Y * X ]/2 + 2 [2 X^2 + Y^2]/2']],
    'infinite bounds': [
      ['Z free', '-Infinity <= Z <= INF'],
      ['Y >= -1', '-1 <= Y <= +inf'],
    ],
    'a bound given again': [['X <= 4', 'X Free\n X >= 0\n X <= 9\n X <= 4']],
    comments: [[/\n/g, ' \\ End >= 2\n\n\\* a *\\\n/* two\nlines */']],
    semicolons: [[/(10|1|0|4|free)\n/g, '$1;\n']],
    'empty sections': [['End', 'bin\ngen\nsemi-continuous\nSOS\nEnd']],
    'Windows and old Mac line ends': [[/\n/g, '\r']],
    'an end-of-file mark': [
      [/\n/g, '\r\n'],
      [/$/, '\x1a'],
    ],
  };
  for (const [name, edits] of Object.entries(spellings))
    t.strictSame(readBody(edited(...edits)), expected, name);
  t.strictSame(readBody(Buffer.from(SAMPLE_LP, 'utf16le')), expected, 'UTF-16');
});

t.test('names', async (t) => {
  const odd = [
    "x('A',b~c)",
    'x[0,1]',
    'f[New-York,08:00]',
    'x(-1)',
    'x#1.0',
    '~r_2',
    'e1',
    'größe',
    '__proto__',
  ];
  const wordy = [
    'gen',
    'bin',
    'end',
    'max',
    'st',
    'free',
    'bounds',
    'inflow',
    'integer_1',
    'gen[1]',
    'min(a)',
  ];
  for (const name of [...odd, ...wordy]) {
    const names = { variables: ['X', name, 'Z'], rows: ['CAP', name], equalities: ['LINK'] };
    const text = edited(['2 X + Y', 'Y + 2 X'], [/Y|NEED/g, name]);
    t.strictSame(readBody(text), read({ ...SAMPLE, names }), name);
  }
  const { names } = readBody(edited(['CAP', '12'], ['NEED', 'north-east '], ['LINK:', '']));
  t.strictSame([names.rows, names.equalities], [['12', 'north-east'], ['R3']]);
  t.strictSame(readBody('min end\nst\n end >= 1\nend').problem.c, [1]);
});

t.test('empty objectives and rows', async (t) => {
  const { problem } = readBody('Minimize\n obj:\nSubject To\n a: <= 0\n b: 0 >= -1\n x >= 2\nEnd');
  t.match(problem, {
    c: [0],
    A: [[0], [0], [1]],
    low: [-Infinity, -1, 2, 0],
    high: [0, Infinity, Infinity, Infinity],
  });
  t.match(readBody('max 3\nbounds\n x = 2\nend').problem, { constant: -3, low: [2], high: [2] });
});

t.test('the sense, and its override', async (t) => {
  const maximum = read({ ...SAMPLE, sense: 'maximize' });
  t.strictSame(readBody(edited(['Minimize', 'Maximize'])), maximum);
  t.strictSame(readBody(SAMPLE_LP, { query: { sense: 'maximize' } }), maximum);
  t.strictSame(readBody(edited(['Minimize', 'max']), { query: { sense: 'minimize' } }), read(SAMPLE));
  t.match(
    refusal(() => readBody(SAMPLE_LP, { query: { sense: 'up' } })),
    { path: '/sense' },
  );
});

t.test('an objective that is written as a row', async (t) => {
  const text = edited(
    [/cost:.*/, 'cost: 1.5 X + 2 t + 0 Y + 0 Z + 1'],
    ['Bounds', ' q: -2 t - 2 Y + [ 2 X^2 - X * Y + Y^2 ] <= -6\nBounds\n t free'],
  );
  t.strictSame(readBody(text), { ...read(SAMPLE), warnings: ['lp_objective_row'] });
  const edits = [
    [' t free', ''],
    ['<= -6', '>= -6'],
    ['Y >= 1', 'Y + t >= 1'],
    ['Minimize', 'Maximize'],
  ];
  for (const edit of edits)
    t.match(
      refusal(() => readBody(editorOf(text)(edit))),
      { code: 'unsupported_lp', message: /line 8: Quadratic constraints, such as "q"/ },
    );
});

t.test('what is open to doubt comes with a warning', async (t) => {
  const cases = [
    [['Z free', 'z free'], 'lp_unused_variable'],
    [['+ Y >=', '+ Y/2 >='], 'lp_slash_in_name'],
    [[' / 2', ''], 'lp_not_halved'],
    [['Subject', '\\* constant term = 10 *\\\nSubject'], 'lp_constant_comment'],
    [['NEED', 'NÉED'], 'lp_code_page'],
  ];
  for (const [edit, code] of cases)
    t.strictSame(readBody(Buffer.from(edited(edit), 'latin1')).warnings, [code]);
});

t.test('refusals give the line and the mend', async (t) => {
  const cases = [
    [['Y >= 1', 'Y >= 2 Z'], /line 6: .*found "Z"\. Variables go on the left/],
    [['Y >= 1', 'Y >= Z'], /line 6: .*Variables go on the left/],
    [['Y >= 1', 'Y >= 1 + Z'], /line 6: .*Variables go on the left/],
    [['Y >= 1', 'Y >= 1 <= 2'], /line 6: .*For two limits/],
    [['Y >= 1', 'Y >= 1,5'], /line 6: .*decimal point/],
    [['Y >= 1', 'Y >= NaN'], /line 6: .*NaN/],
    [['Y >= 1', 'Y >= inf'], /line 6: "NEED" has an infinite limit/],
    [['Y >= 1', 'Y >= 1 # note'], /line 6: .*A comment begins with \\/],
    [['Y >= 1', 'Y'], /line 7: Expected <=, >= or =, but found "LINK:"/],
    [['Bounds', 'Bonds'], /"Bonds" was read as a variable. Did you mean Bounds/],
    [['End', 'Generls\n X\nEnd'], /Did you mean Generals/],
    [['2 X + Y', '2 X Y'], /line 6: .*Join terms with \+ or -/],
    [['2 X + Y', '2 (X + Y)'], /line 6: .*no parentheses/],
    [['2 X + Y', '1/2 X'], /line 6: .*as a decimal/],
    [['2 X + Y', 'X * 2'], /line 6: .*goes before its variable/],
    [['2 X + Y', '2 X – Y'], /line 6: .*typographic dash/],
    [['2 X + Y', '1e999 X'], /line 6: A coefficient must be finite/],
    [['1.5', '1,5'], /line 3: .*decimal point/],
    [['X^2', 'X²'], /line 3: .*Write x\^2/],
    [['X^2', 'X^3'], /line 3: Expected the power 2/],
    [['X^2', 'X'], /line 3: .*Linear terms go outside/],
    [[' ] / 2', ''], /line 4: Expected \+, - or \]/],
    [['/ 2', '/ 0'], /line 3: Expected 2 after/],
    [['<= 10', '>= 10'], /line 5: Two limits take <= on both sides/],
    [['<= 10', '<= 5'], /line 5: The lower limit of "CAP", 6, is above/],
    [['X <= 4', 'X <= -4'], /line 9: .*below the default lower bound of 0/],
    [['X <= 4', 'X + Y <= 4'], /line 9: .*Other constraints go before Bounds/],
    [['X <= 4', '1 <= X + Y'], /line 9: Expected one variable/],
    [['X <= 4', '2 X <= 4'], /line 9: .*no coefficient/],
    [['Z free', 'Y, Z free'], /line 11: "Y," ends with a comma/],
    [['Subject To\n', ''], /line 4: .*after a line "Subject To"/],
    [['Bounds', 'Maximize\n X\nBounds'], /line 8: A model has one objective/],
    [['\\ A sample', 'A sample'], /line 1: Expected Minimize or Maximize/],
    [['End\n', ''], /line 11: .*cut off/],
    [[/$/, ' X >= 1'], /line 13: Expected nothing after End/],
    [['End', '/* End'], /line 12: This comment has no \*\//],
    [[/\n/g, ''], /--data-binary/],
    [[/[^]*/, '/* plan */\nmax: 3 x + 2 y;\nc1: x + y <= 4;\n'], /lp_solve's own LP format/],
  ];
  for (const [edit, message] of cases)
    t.match(
      refusal(() => readBody(edited(edit))),
      { name: 'RequestError', message },
      String(message),
    );
});

t.test('what cannot be solved is refused by name', async (t) => {
  const cases = [
    [['2 X + Y', 'X + [ Y^2 ]'], /line 6: Quadratic constraints/],
    [['2 X + Y', 'X = 1 -> Y'], /line 6: Indicator constraints/],
    [['2 X + Y >= 1', 'S1:: X:1 Y:2'], /line 6: Special ordered sets/],
    [['End', 'SOS\n s: S2:: X:1 Y:2\nEnd'], /line 13: Special ordered sets/],
    [['End', 'Semi-Continuous\n X\nEnd'], /line 13: Semi-continuous/],
    [['End', 'General Constraints\n g: X = ABS ( Y )\nEnd'], /line 13: General constraints/],
    [['End', 'PWLObj\n X: (0, 1) (1, 2)\nEnd'], /line 13: Piecewise-linear/],
    [['Bounds', 'Lazy Constraints\n X <= 1\nBounds'], /line 9: .*lazy constraints/],
    [['Minimize', 'Minimize multi-objectives'], /line 3: Several objectives/],
  ];
  for (const [edit, message] of cases)
    t.match(
      refusal(() => readBody(edited(edit))),
      { code: 'unsupported_lp', message },
      String(message),
    );
});

t.test('a name is the same however its accents are typed', async (t) => {
  const model = (first, second) => `min\n ${first}\nst\n ${second} >= 1\nend\n`;
  t.strictSame(readBody(model('caf\u00e9', 'cafe\u0301')), readBody(model('caf\u00e9', 'caf\u00e9')));
});
