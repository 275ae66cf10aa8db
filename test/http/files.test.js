// Every route takes a model file, with what the file cannot say beside it.
import t from 'tap';
import { runJob } from '#src/workers/job.js';
import { startApp } from '../support/app.js';

const LIMITS = { maxBodyBytes: 2 ** 20, maxTimeMs: 60_000, maxMemoryMb: 64 };
/** Its slip shows that a reader's warnings reach each answer. */
const MODEL = 'min\n - x + [ x^2 ]/2\nbounds\n x <= 3\n y = 0\nend\n';

function answerOf(operation, job) {
  const outcome = runJob({ operation, body: Buffer.from(MODEL), ...job }, LIMITS);
  return outcome.error ?? JSON.parse(outcome.json);
}

const diagnostics = { warnings: [{ code: 'lp_unused_variable' }] };
const near = (values) => values.map((value) => Number(value.toFixed(9)) + 0);

t.test('fields in the query string', async (t) => {
  const solved = answerOf('solve', { query: { gradientOf: '[1, 0]', report: '' } });
  t.match(solved, { report: { variables: [{ name: 'x' }, { name: 'y' }] }, diagnostics });
  t.same(near(solved.gradient.c), [-1, 0]);
  t.match(answerOf('solve', { query: { sense: 'maximize' } }), { status: 'nonconvex' });
  t.match(answerOf('checkNondegeneracy'), { positiveDefinite: { verdict: 'fails' } });

  const { results } = answerOf('solveBatch', {
    query: { cases: '[{"c": [-2, 0], "D": [[1, 0], [0, 0]]}, {"start": null}]' },
  });
  t.same(near(results.map(({ x }) => x[0])), [2, 1]);
  t.match(results, [{ diagnostics }, { diagnostics }]);

  const path = answerOf('solvePath', { query: { direction: '{"c": [-1, 0]}', range: '[0, 5]' } });
  t.same(near(path.breakpoints.map(({ t }) => t)), [0, 2, 5]);
  t.match(path, { diagnostics });
  t.match(answerOf('solvePath', { query: { range: '0 to 5' } }), { code: 'invalid_json', path: '/range' });
});

t.test('fields in a form, which may be files too', async (t) => {
  const form = new FormData();
  form.append('file', new Blob([MODEL]), 'model.lp');
  form.append('cases', new Blob(['\ufeff[{"upper": [0.5, 0]}]']), 'cases.json');
  form.append('sense', 'minimize');
  const request = new Response(form);
  const job = {
    contentType: request.headers.get('content-type'),
    body: Buffer.from(await request.arrayBuffer()),
  };
  t.same(answerOf('solveBatch', job).results[0].x, [0.5, 0]);
});

t.test('the OpenAPI document lists them', async (t) => {
  const { answer } = await (await startApp(t)).get('/openapi.json');
  const fieldsOf = (route) =>
    answer.paths[route].post.parameters
      .map(({ name }) => name)
      .filter((name) => /sense|cases|direction|range|gradientOf/.test(name));
  t.same(['/solve', '/solve-batch', '/solve-path', '/check-nondegeneracy'].map(fieldsOf), [
    ['sense', 'gradientOf'],
    ['sense', 'cases', 'gradientOf'],
    ['sense', 'direction', 'range'],
    ['sense'],
  ]);
});
