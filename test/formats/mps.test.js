import t from 'tap';
import { editorOf, read, readBody, refusal, SAMPLE, SAMPLE_MPS } from '../input/support.js';

const edited = editorOf(SAMPLE_MPS);

t.test('dialects that mean the same', async (t) => {
  const expected = read(SAMPLE);
  t.strictSame(readBody(SAMPLE_MPS), expected);
  const dialects = {
    'free form': [[/ +/g, ' ']],
    tabs: [[/ +/g, '\t']],
    'no indentation': [[/^ +/gm, '']],
    'all indented': [[/^/gm, '  ']],
    'lower case': [[/^\w+|^ \w+/gm, (word) => word.toLowerCase()]],
    'no NAME and no last newline': [
      [/^NAME.*\n/, ''],
      [/\n$/, ''],
    ],
    comments: [[/\n/g, ' $ a note\n* a line\n\n']],
    'whole-line $ comments': [[/^(?=ROWS| G| {4}Y|RHS|ENDATA)/gm, '$ X 1\n$note on it\n']],
    'no set names': [[/ (RHS|RNG|BND) /g, '     ']],
    'a continued column': [['    X         NEED', '              NEED']],
    'a column in two places': [[/(.*X +NEED.*\n)([^]*)(?=^RHS)/m, '$2$1']],
    'Fortran exponents': [
      ['1.5', '.15D+01'],
      ['10', '1d1'],
      ['-7', '-70.-1'],
    ],
    'a free row': [
      [' E  LINK', ' N  SPARE\n E  LINK'],
      ['RHS\n', '    Z  SPARE  9\nRHS\n    RHS  SPARE  1\n'],
    ],
    OBJNAME: [['ROWS\n', 'OBJNAME\n    COST\nROWS\n N  SPARE\n']],
    'OBJSENSE MIN': [['ROWS', 'OBJSENSE MINIMIZE\nROWS']],
    'an empty pair of markers': [['RHS\n', " M 'MARKER' 'INTORG'\n M 'MARKER' 'INTEND'\nRHS\n"]],
    'infinite bounds': [[' FR BND       Z', ' LO BND Z -1e30\n UP BND Z Inf']],
    'a number on an open bound': [[' FR BND       Z', ' MI BND Z 0\n PL Z 0']],
    'the upper triangle': [['Y         X ', 'X         Y ']],
    QSECTION: [['QUADOBJ', 'QSECTION      COST']],
    QMATRIX: [['QUADOBJ', 'QMATRIX\n X Y -1']],
    'quadratic terms after ENDATA': [['QUADOBJ', 'ENDATA\nNAME  SAMPLE\nQSECTION']],
    'text after ENDATA': [[/$/, 'written by hand\n\x1a']],
  };
  for (const [name, edits] of Object.entries(dialects))
    t.strictSame(readBody(edited(...edits)), expected, name);
  t.strictSame(readBody(Buffer.from(`* Mészáros\n${SAMPLE_MPS}`, 'latin1')), expected, 'a code page');
});

t.test('the fixed form lets names hold spaces', async (t) => {
  const text = edited(
    [/ X {3}/g, ' X 1 '],
    [/CAP /g, 'C AP'],
    [/ CAP$/m, ' C AP'],
    [/RHS {2}/g, 'RHS 1'],
    [/^( .*)$/gm, (line) => `${line.padEnd(72)}00000010`],
  );
  const names = { ...SAMPLE.names, variables: ['X 1', 'Y', 'Z'], rows: ['C AP', 'NEED'] };
  t.strictSame(readBody(text), read({ ...SAMPLE, names }));
  t.match(refusal(() => readBody(text.replace('1.5', '1.x'))).message, /line 8: Expected a number/);
});

t.test('OBJSENSE', async (t) => {
  for (const header of ['OBJSENSE\n    MAX', 'OBJSENSE MAX', 'OBJSENSE\nmaximize']) {
    t.strictSame(readBody(edited(['ROWS', `${header}\nROWS`])), read({ ...SAMPLE, sense: 'maximize' }));
  }
});

t.test('RANGES', async (t) => {
  const limits = (type, range) => {
    const { low, high, inequalities } = readBody(
      `ROWS\n ${type} R\nCOLUMNS\n X R 1\nRHS\n R 5\nRANGES\n R ${range}\nENDATA`,
    ).problem;
    return [low[0], high[0], inequalities];
  };
  t.strictSame(
    [limits('G', 2), limits('G', -2), limits('E', 2)],
    [
      [5, 7, 1],
      [5, 7, 1],
      [5, 7, 1],
    ],
  );
  t.strictSame(
    [limits('L', 2), limits('L', -2), limits('E', -2)],
    [
      [3, 5, 1],
      [3, 5, 1],
      [3, 5, 1],
    ],
  );
  t.strictSame(
    [limits('E', 0), limits('L', 0), limits('G', 1e30)],
    [
      [5, 5, 0],
      [5, 5, 1],
      [5, Infinity, 1],
    ],
  );
});

t.test('BOUNDS', async (t) => {
  const cases = [
    [[], 0, Infinity],
    [['UP B X 0'], 0, 0],
    [['FX B X -2'], -2, -2],
    [['MI B X'], -Infinity, Infinity],
    [['UP B X 3', 'MI B X'], -Infinity, 3],
    [['FR B X', 'UP B X 3'], -Infinity, 3],
    [['UP B X 3', 'PL B X'], 0, Infinity],
    [['UP B X -1', 'LO B X -4'], -4, -1],
    [['UP B X -1'], -Infinity, -1, 'mps_negative_upper'],
    [['UP B X 1', 'UP OTHER X 2'], 0, 1, 'mps_extra_bounds'],
  ];
  for (const [lines, ...expected] of cases) {
    const { problem, warnings } = readBody(
      ['ROWS', ' N C', 'COLUMNS', ' X C 1', 'BOUNDS', ...lines, 'ENDATA'].join('\n'),
    );
    t.strictSame([...problem.low, ...problem.high, ...warnings], expected, lines.join(', '));
  }
});

t.test('what is open to doubt comes with a warning', async (t) => {
  const cases = [
    [['RHS\n', ' Z CAP 1\nRHS\n'], 'mps_repeated_entry', { A: [[1, 0, 4], SAMPLE.A[1]] }],
    [['RANGES', ' OTHER CAP 1\nRANGES'], 'mps_extra_rhs', {}],
    [
      ['QUADOBJ', 'QUADOBJ\n X Y -1'],
      'mps_both_triangles',
      {
        D: [
          [4, -2, 0],
          [-2, 2, 0],
          [0, 0, 0],
        ],
      },
    ],
    [
      ['QUADOBJ', 'QMATRIX\n X Y -3'],
      'symmetrised',
      {
        D: [
          [4, -2, 0],
          [-2, 2, 0],
          [0, 0, 0],
        ],
      },
    ],
  ];
  for (const [edit, code, changes] of cases) {
    t.strictSame(readBody(edited(edit)), { ...read({ ...SAMPLE, ...changes }), warnings: [code] }, code);
  }
});

t.test('names in a code page', async (t) => {
  const { names, warnings } = readBody(Buffer.from(edited([/NEED/g, 'NÉED']), 'latin1'));
  t.strictSame([names.rows, warnings], [['CAP', 'NÉED'], ['mps_code_page']]);
});

t.test('refusals give the line', async (t) => {
  const cases = [
    [[' UP', ' SC'], /line 19: Semi-continuous/],
    [['QUADOBJ', 'QCMATRIX   CAP'], /line 22: Quadratic constraints \(QCMATRIX\)/],
    [['QUADOBJ', 'QSECTION   CAP'], /line 22: Quadratic constraints/],
    [['QUADOBJ', 'SOS'], /line 22: Special ordered sets/],
    [['QUADOBJ', 'QUADRATICS'], /line 22: Expected a section/],
    [['QUADOBJ', 'QMATRIX'], /line 24: .*no mirror image/],
    [[' G  NEED', ' X  NEED'], /line 5: The row type/],
    [[' G  NEED', ' G  CAP'], /line 5: There is already a row "CAP"/],
    [['X         NEED', 'X         NEAD'], /line 9: The row "NEAD" is not in ROWS/],
    [['BND       Y', 'BND       W'], /line 20: The column "W" is not in COLUMNS/],
    [[/(UP BND +X).*/, '$1'], /line 19: Expected a number after the column/],
    [['1.5', '1,5'], /line 8: .*decimal point/],
    [['1.5', '0x1'], /line 8: Expected a number/],
    [['1.5', 'NaN'], /line 8: Expected a number/],
    [['1.5', 'Inf'], /line 8: A coefficient must be finite/],
    [['RANGES', ' RHS CAP 3\nRANGES'], /line 16: The row "CAP" already has the value 10/],
    [['RANGES', ' RHS LINK 1e30\nRANGES'], /line 16: .*finite right-hand side/],
    [[' FR', ' LO BND X 5\n FR'], /line 21: The lower bound of "X", 5, is above/],
    [['ROWS', 'OBJSENSE UP\nROWS'], /line 2: OBJSENSE must be/],
    [['ROWS', 'OBJNAME GAIN\nROWS'], /OBJNAME is "GAIN"/],
    [['ENDATA\n', ''], /line 25: .*cut off/],
    [[/$/, SAMPLE_MPS], /line 28: ROWS comes after ENDATA/],
  ];
  for (const [edit, message] of cases)
    t.match(
      refusal(() => readBody(edited(edit))),
      { name: 'RequestError', message },
    );
});
