// The page's reasoning, apart from the browser.
import { solve } from 'facewalk';
import t from 'tap';
import { prepareCall } from '#src/playground/call.js';
import { locate } from '#src/playground/locate.js';
import { chooseView, clip, contoursOf, satisfies } from '#src/playground/plots/geometry.js';
import { readPlanar } from '#src/playground/plots/planar.js';
import { readReply } from '#src/playground/send.js';
import { readFit } from '#src/playground/views/fit.js';
import { objectiveCurve } from '#src/playground/views/path.js';
import { applyRow, objectiveAt, readModel } from '../support/model.js';
import { packAll } from '../support/packed.js';
import { smallProblem } from '../support/problems.js';
import { createRandom, times } from '../support/random.js';
import { asGiven, maximised, sparse } from '../support/restate.js';

t.test('one text serves every route, and mistakes still reach the service', async (t) => {
  const text = '{"c": [1], "lb": 0, "upper": Infinity, "range": [0, 1], "options": {"method": "auto"}}';
  const sent = (action, walk) => JSON.parse(prepareCall(action, text, { walk }).body);
  const always = { c: [1], lb: 0, upper: 'Infinity' };
  t.strictSame(sent('solve', true), { ...always, options: { method: 'auto', trace: true } });
  t.strictSame(sent('check', true), always);
  t.strictSame(sent('path', true), { ...always, range: [0, 1], options: { method: 'auto' } });
  t.match(prepareCall('solve', '{"cases": []}', { walk: true }), {
    route: 'solve-batch',
    body: '{"cases":[]}',
  });
  t.match(prepareCall('solve', '{"c": [', { walk: true }), {
    contentType: 'application/json',
    body: '{"c": [',
  });
  t.equal(
    prepareCall('solve', 'NAME X', { walk: true, report: true }).url,
    'solve?method=faces&trace=true&report=true',
  );
  t.equal(prepareCall('solve', 'NAME X', { walk: false }).url, 'solve');
});

t.test('an error is found in the text', async (t) => {
  const text = '{"names": {"rows": ["b", "],\\""]},\n "A": [[1, 2], [3, null]], "a/b": {}, "b": []}';
  const found = (path, message = '') => {
    const span = locate(text, { path, message });
    return span && text.slice(...span);
  };
  t.equal(found('/A/1/1'), 'null');
  t.equal(found('/A/1'), '[3, null]');
  t.equal(found('/b'), '"b": []');
  t.equal(found('/a~1b'), '"a/b": {}');
  t.equal(found('/A/0/7'), '[1, 2]', 'or as near as the text goes');
  t.equal(found('/c'), undefined);
  t.equal(found(undefined, 'Line 2: no good'), text.split('\n')[1]);
});

t.test('a two-variable problem is drawn as it is meant', async (t) => {
  const random = createRandom(1);
  const problems = times(600, () => smallProblem(random)).filter(({ c }) => c.length === 2);
  const misread = problems.filter((problem) => {
    const { request } = random.pick([asGiven, maximised, sparse])(problem, random);
    const [model, planar] = [readModel(request), readPlanar(random.pick([request, packAll(request)]))];
    const x = times(2, () => random.integer(-2, 2));
    const isPlan = model.constraints.every(
      (row) => row.low <= applyRow(row, x).value && applyRow(row, x).value <= row.high,
    );
    const cost = model.sense * (objectiveAt(model, x) - model.constant);
    const answer = solve(request);
    const view = chooseView(answer.x ? [answer.x] : [], planar.limits, 1.6);
    const isDrawn = clip(view, planar.limits).length > 0;
    return (
      satisfies(x, planar.limits) !== isPlan ||
      planar.cost(x) !== cost ||
      isDrawn === (answer.status === 'infeasible')
    );
  });
  t.ok(problems.length > 100);
  t.same(misread.slice(0, 1), []);
  t.equal(readPlanar({ c: [1, 2, 3] }), undefined);
  t.equal(readPlanar({ c: [1, 2], squares: {} }), undefined, 'its contours would leave out the term');
  t.equal(readPlanar({ c: [[1], [2]], A: [1, 1], b: 1, lower: '-inf', upper: [1e20, 4] }).limits.length, 2);
});

t.test('a reply is read however it is cut up', async (t) => {
  async function read(text, status = 200) {
    const bytes = ReadableStream.from([...Buffer.from(text)].map((byte) => Uint8Array.of(byte)));
    const heard = [];
    return { ...(await readReply(new Response(bytes, { status }), (each) => heard.push(each))), heard };
  }
  const progress = '{"progress": {"nodes": 1}}\n';
  t.strictSame(await read(`${progress}{"message": "½"}\n`), {
    answer: { message: '½' },
    heard: [{ nodes: 1 }],
  });
  t.match(await read(`${progress}{"error": {"code": "hard_stop"}}\n`), { refusal: { code: 'hard_stop' } });
  t.match(await read('{"error": {"code": "wrong_size"}}', 400), { refusal: { code: 'wrong_size' } });
  for (const [text, status] of [
    [progress, 200],
    ['<html>', 502],
    ['{}', 502],
  ])
    t.match(await read(text, status), { refusal: { code: 'unreadable' } });
});

t.test('a fit is drawn against a column that rises, or else row by row', async (t) => {
  const y = [5, 6, 9];
  const M = [
    [1, 10],
    [1, 20],
    [1, 40],
  ];
  const line = {
    axis: 'column 1 of M',
    fitted: [
      [10, 6],
      [20, 11],
      [40, 21],
    ],
  };
  t.match(readFit({ squares: [{ weights: 2 }, { M, y }] }, [1, 0.5]), line);
  t.match(readFit(packAll({ absolutes: { M, y } }), [1, 0.5]), line);
  t.match(readFit({ squares: { y } }, [7, 8, 9]), {
    axis: 'row',
    data: [
      [0, 5],
      [1, 6],
      [2, 9],
    ],
  });
  t.equal(readFit({ squares: { M, y: [1, 1, 1] } }, [1, 0.5]), undefined);
});

t.test('a contour keeps to its level', async (t) => {
  const points = contoursOf((x) => Math.hypot(...x), { low: [-2, -2], high: [3, 2] })
    .at(1)
    .flat();
  t.ok(points.length > 100);
  t.ok(points.every((x) => Math.abs(Math.hypot(...x) - 1) < 0.01));
});

t.test('the objective between breakpoints is the true parabola', async (t) => {
  // x² − 2tx is least at x = t, where it is −t².
  const ends = [1, 3].map((at) => ({ t: at, x: [at], objective: -at * at }));
  const curve = objectiveCurve(ends, { D: [[2]], direction: { c: [-2] } });
  t.ok(curve.length > 2);
  t.ok(curve.every(([at, objective]) => Math.abs(objective + at * at) < 1e-12));
});
