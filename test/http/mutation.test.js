// Damaged bodies get an answer or a refusal, never a 5xx or a hang.
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { createRandom, times } from '../support/random.js';
import { startService } from '../support/service.js';

const ROUNDS = Number(process.env.MUTATION_ROUNDS ?? 150);
const service = await startService(t, { MAX_TIME_MS: 500, MAX_MEMORY_MB: 64, LOG_LEVEL: 'error' });
const { answer: document } = await service.get('/openapi.json');

const PROBLEM = JSON.parse(`{
  "D": {"shape": [3, 3], "rows": [0, 1, 1, 2], "cols": [0, 0, 1, 2], "values": [2, 0.5, 2, 1], "symmetric": true},
  "c": [1, -2, 0.5], "constant": 1, "A": [[1, 1, 0], [0, 1, -1]], "b": [1, null], "bUpper": ["inf", 2],
  "Aeq": [[1, 1, 1]], "beq": [2], "lower": [0, 0, -1], "upper": 4, "sense": "minimize",
  "names": {"variables": ["x", "y", "z"]}, "options": {"tolerance": 1e-9}
}`);
const START = { start: { x: [1, 1, 0], activeSet: { rows: [0], lower: [2] } } };
const REQUESTS = {
  '/solve': { ...PROBLEM, ...START, options: { method: 'faces', trace: true, maxIterations: 50 } },
  '/check-nondegeneracy': { ...PROBLEM, x: [1, 1, 0], options: { exact: false } },
  '/solve-batch': { ...PROBLEM, cases: [START, { c: [0, 1, 2] }, { A: [[1, 0, 0]], b: [5], bUpper: null }] },
  '/solve-path': { ...PROBLEM, direction: { c: [1, 0, -1], beq: [1] }, range: [-1, 3] },
};

const MPS = `NAME          SAMPLE
ROWS
 N  COST
 G  DEMAND
 E  TOTAL
COLUMNS
    X         COST      1.0            DEMAND    1.0
    X         TOTAL     1.0
    Y         COST      -2.0           TOTAL     1.0
RHS
    RHS       DEMAND    0.5            TOTAL     2.0
RANGES
    RNG       DEMAND    3.0
BOUNDS
 UP BND       Y         4.0
QUADOBJ
    X         X         2.0
    X         Y         0.5
    Y         Y         2.0
ENDATA
`;

const NUMBERS = [0, -1, 1, 2, 0.5, 1e-300, 5e-324, 1e-12, 1e15, 1e20, -1e20, 1.7e308, -1e300, 2 ** 31, 1e5];
const OTHERS = [null, true, '', 'inf', '1', 'maximize', [], [[]], [[1], [2]], {}, { length: 1e9 }];
const WORDS = ['NaN', '-Infinity', '1e999', '[', ']', '{', '"', ',', '\\', '\0', '\n', ' ', '"__proto__":1,'];
const MPS_WORDS = [
  'ROWS',
  'RHS',
  'QMATRIX',
  'OBJSENSE',
  'MAX',
  'FR',
  'MI',
  'N',
  'X',
  '1D+308',
  '-1e30',
  '0',
  '',
];

/** Replaces, drops or repeats one value somewhere in the request. */
function mutateValue(request, random) {
  const places = [];
  const copy = JSON.parse(JSON.stringify(request), function (key, value) {
    if (key !== '') places.push([this, key]);
    return value;
  });
  const [parent, key] = random.pick(places);
  if (typeof parent[key] === 'number' && random.chance(0.7)) parent[key] = random.pick(NUMBERS);
  else if (random.chance(0.6)) parent[key] = random.pick(OTHERS);
  else if (Array.isArray(parent))
    parent.splice(Number(key), 1, ...times(random.pick([0, 2]), () => parent[key]));
  else delete parent[key];
  return copy;
}

function mutateBytes(body, random) {
  const bytes = Buffer.from(body);
  const at = random.integer(0, bytes.length);
  const inserted = random.chance(0.5) ? Buffer.from(random.pick(WORDS)) : Buffer.of(random.integer(0, 255));
  const resumeAt = random.pick([at, at + 1, at + 1, at + 10, bytes.length, at >> 1]);
  return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(resumeAt)]);
}

function mutateLine(text, random) {
  const lines = text.split('\n');
  const k = random.integer(0, lines.length - 1);
  const word = random.pick(lines[k].match(/\S+/g) ?? ['']);
  lines[k] = random.pick(['', random.pick(lines), lines[k].replace(word, random.pick(MPS_WORDS))]);
  return lines.join('\n');
}

function survives(name, path, valid, mutate) {
  t.test(`${path}: ${name}`, async (t) => {
    t.equal((await service.post(path, valid)).status, 200, 'the body is valid to begin with');
    const failures = [];
    for (let seed = 1; seed <= ROUNDS; seed++) {
      const random = createRandom(seed);
      const body = times(random.integer(1, 3), () => 0).reduce((last) => mutate(last, random), valid);
      const { status, answer } = await service.post(path, body, { signal: AbortSignal.timeout(20_000) });
      const refused = [400, 413].includes(status) && answer.error.message.length > 0;
      if (status !== 200 && !refused) {
        failures.push({ seed, status, body: Buffer.isBuffer(body) ? String(body) : JSON.stringify(body) });
      }
    }
    t.same(failures, []);
  });
}

for (const [path, { post }] of Object.entries(document.paths)) {
  if (post) survives('changed values', path, REQUESTS[path], mutateValue);
}
survives('changed bytes of JSON', '/solve', JSON.stringify(PROBLEM), mutateBytes);
survives('changed bytes of gzip', '/solve', gzipSync(JSON.stringify(PROBLEM)), mutateBytes);
survives('changed bytes of MPS', '/solve', MPS, mutateBytes);
survives('changed lines of MPS', '/solve', MPS, mutateLine);
