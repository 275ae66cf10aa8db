import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { parseCommand } from '#src/cli/arguments.js';
import { exitCodeOf } from '#src/cli/exit-codes.js';
import { ROOT, runCommand, SMALL } from '../support/service.js';
import { verify } from '../support/verify.js';

const folder = t.testdir({ 'small.json.gz': gzipSync(JSON.stringify(SMALL)) });

t.test('solve reads a file and takes options as flags', async (t) => {
  const { status, stdout } = runCommand([
    'solve',
    `${folder}/small.json.gz`,
    '--method=faces',
    '--trace',
    '--pretty',
  ]);
  t.equal(status, 0);
  t.match(stdout, /^ {2}"x": \[\S+, \S+\],$/m);
  const answer = JSON.parse(stdout);
  verify(SMALL, answer, { status: 'optimal' });
  t.match(answer, { trace: Array, diagnostics: { method: 'faces' } });
});

t.test('- is standard input, and the exit code tells the outcome', async (t) => {
  const { status, stdout } = runCommand(['solve', '-'], { input: JSON.stringify({ ...SMALL, upper: 0 }) });
  t.same([status, JSON.parse(stdout).status], [3, 'infeasible']);
  const statuses = ['nondegenerate', 'unbounded', 'degenerate', 'time_limit', 'inaccurate', 'undetermined'];
  t.same(statuses.map(exitCodeOf), [0, 3, 3, 4, 4, 4]);
});

t.test('check tells its verdict by the exit code too', async (t) => {
  const { status, stdout } = runCommand(['check', `${ROOT}/examples/pyramid.json`, '--exact']);
  t.same([status, JSON.parse(stdout).nondegenerate], [3, false]);
});

t.test('--report prints tables, in which names stay text', async (t) => {
  const input = JSON.stringify({ c: [2], A: [[1]], b: [3], names: { variables: ['a\x1b[2J\n'] } });
  const { status, stdout } = runCommand(['solve', '-', '--report'], { input });
  t.equal(status, 0);
  t.match(stdout, /^optimal: the objective is 6\n/);
  t.match(stdout, /^a\\u001b\[2J\\u000a +3 +0 +0 +inf$/m);
  t.match(stdout, /^row 0 +3 +lower +0 +2 +-inf +inf$/m);
  const batch = runCommand(['batch', '-', '--report', '--sense=maximize', '--cases=[{}]'], { input });
  t.match(batch.stdout, /^Case 0, unbounded: The objective rises/);
  t.match(parseCommand(['solve', '-', '--report', '--json']), { tables: false, query: { report: 'true' } });
  t.throws(() => parseCommand(['solve', '-', '--report', '--gradient-of=[1]']), /add --json/);
});

t.test('bad input is explained in one line on standard error', async (t) => {
  const refusals = [
    [['solve', '-'], { input: JSON.stringify({ ...SMALL, lb: 0 }) }, /lower.* at \/lb/],
    [['solve', '-'], { input: JSON.stringify(SMALL), env: { MAX_BODY_BYTES: '10' } }, /MAX_BODY_BYTES/],
    [['solve', `${folder}/absent.json`], {}, /absent.json: no such file/],
    [['serve', '--port', 'http'], {}, /PORT must be/],
  ];
  for (const [words, options, cause] of refusals) {
    const { status, stdout, stderr } = runCommand(words, options);
    t.same([status, stdout], [2, '']);
    t.match(stderr, /^facewalk: .*\n$/);
    t.match(stderr, cause);
  }
});

t.test('a mistaken command says what is wrong', async (t) => {
  t.throws(() => parseCommand([]), /Give a command: serve, solve/);
  t.throws(() => parseCommand(['slove']), /"slove" is not a command/);
  t.throws(() => parseCommand(['solve']), /takes one file/);
  t.throws(() => parseCommand(['solve', 'a.json', '--fast']), /Unknown option '--fast'\.$/);
  t.throws(() => parseCommand(['serve', 'a.json']), /takes no file/);
});

t.test('--help and --version', async (t) => {
  const { status, stdout } = runCommand(['solve', '--help']);
  t.equal(status, 0);
  const page = readFileSync(`${ROOT}/docs/cli.md`, 'utf8');
  for (const term of new Set(stdout.match(/--[a-z-]+|facewalk [a-z]+/g)))
    t.match(page, term, `${term} is documented`);
  t.equal(runCommand(['--version']).stdout.trim(), JSON.parse(readFileSync(`${ROOT}/package.json`)).version);
});
