// The playground in Chromium, against the real service.
import { execFileSync } from 'node:child_process';
import t from 'tap';
import { EXAMPLES } from '#src/playground/examples.js';
import { launchBrowser, openPlayground } from '../support/browser.js';
import { createRandom, times } from '../support/random.js';
import { SMALL, startService } from '../support/service.js';
import { needs } from '../support/tools.js';

t.test('the playground', needs('chromium'), async (t) => {
  const [service, browser] = await Promise.all([startService(t), launchBrowser()]);
  t.teardown(() => browser.close());

  /** A test on a fresh page, which must end with no error, policy breach or outside request. */
  const onPage = (name, body, options) =>
    t.test(name, options?.needs, async (t) => {
      const { url } = options?.env ? await startService(t, options.env) : service;
      const ui = await openPlayground(browser, url, options?.page);
      await body(t, ui, ui.page);
      t.same(ui.faults, []);
      await ui.page.close();
    });

  onPage('opens on a walk, which the keyboard steps through', async (t, ui, page) => {
    t.match(await ui.text('#status'), /^optimal Objective −86\.1413, in 8 steps/);
    t.same(await ui.table('Solution'), [
      ['x', '5.8913'],
      ['y', '3.73913'],
    ]);
    for (const shape of ['feasible', 'contours', 'walk'])
      t.match(await page.getAttribute(`path.${shape}`, 'd'), /L/);

    const focused = () =>
      page.locator(':focus').evaluate((element) => element.ariaLabel ?? element.textContent);
    let tabs = 0;
    do await page.keyboard.press('Tab');
    while ((await focused()) !== 'Step' && ++tabs < 15);
    const after = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      return ui.text('.why');
    };
    t.match(await after('Home'), /^Start from this feasible point/);
    t.match(
      await after('ArrowRight'),
      /on “left” and “floor” is feasible.*“floor” has the wrong sign \(−15\)/,
    );
    t.match(await after('Tab', 'Enter'), /on “left” leads out .* stop at “ramp” \(t = 0\.533\)/);
    t.equal(await ui.count('path.aim'), 1, 'the point aimed for is shown');
    t.match(await after('Shift+Tab', 'End'), /on “slope” .* it is optimal/);
  });

  onPage('marks a conflict, a ray and a degenerate vertex', async (t, ui, page) => {
    await ui.pick('infeasible.json');
    t.match(await ui.text('#status'), /"orders" >= \d+, "labour" <= \d+ and "timber" <= \d+/);
    t.equal(await ui.count('path.excluded'), 3);
    await ui.pick('unbounded.json');
    t.equal(await ui.count('path.ray'), 1);
    t.match(await ui.text('.why'), 'nothing stops it');
    await ui.pick('degenerate-corner.json');
    t.match(await ui.text('#status'), /^degenerate/);
    t.same(await ui.table('Witness'), [
      ['x', '4'],
      ['y', '3'],
    ]);
    t.equal(await ui.count('circle.degenerate'), 1);
    await ui.submit(await page.inputValue('#problem'));
    t.match(await ui.text('#status'), /^optimal.*dependent/);
    t.equal(await ui.count('circle.degenerate'), 1);
    await ui.submit({ ...SMALL, x: [1, 0] }, 'Check nondegeneracy');
    t.match(await ui.text('#status'), /^nondegenerate/);
    t.match(await ui.text('#result'), /At the given x: feasible, independent\s+Tight there: “row 0”/);
  });

  onPage('shows larger problems, batches and paths', async (t, ui, page) => {
    await ui.pick('portfolio.json');
    t.equal(await page.getByRole('img', { name: 'The objective after each step' }).count(), 1);
    t.equal(
      /in (\d+) steps/.exec(await ui.text('#status'))[1],
      /Step \d+ of (\d+)/.exec(await ui.text('#result'))[1],
    );
    await ui.pick('dispatch.qps');
    t.same(await ui.table('Active constraints'), [
      ['CARBON (max)', '−34'],
      ['DEMAND', '58.2'],
      ['HYDRO (max)', '−35.2'],
    ]);
    await ui.pick('scenarios.json');
    t.match(await ui.text('#status'), '4 of 5 cases');
    t.same((await ui.table('Solutions'))[3], ['US shares', '0.187904', '0.311949', '0.4', '0.446456']);
    await ui.pick('frontier.json');
    await ui.submit(await page.inputValue('#problem'));
    t.match(await ui.text('#status'), /^optimal \d+ breakpoints from t = 0\.04 to 0\.1,/);
    t.match((await ui.table('Breakpoints')).at(-1), ['0.1', 'Reaches “US shares (min)”.']);
    t.equal(await page.getByRole('img', { name: 'The solution against t' }).locator('.series').count(), 6);
    t.equal(await page.getByRole('img', { name: 'The objective against t' }).locator('.series').count(), 1);
  });

  onPage("shows a typed model's report, and a fit over its data", async (t, ui, page) => {
    await ui.pick('blend.lp');
    t.same((await ui.table('Variables'))[1], ['soy', '27', '0', '0.255556', '∞']);
    t.same((await ui.table('Constraints'))[2], ['mass', '100', '0', '0.174', '61.7284', '217.391']);
    await ui.pick('lasso.json');
    t.same((await ui.table('Breakpoints'))[2], ['4.5', 'Reaches the kink of absolute value 2.']);
    await ui.pick('levels.json');
    const fit = page.getByRole('img', { name: 'The fit over its data' });
    t.equal(await fit.locator('.data circle').count(), 30);
    t.equal((await fit.locator('.series path').getAttribute('d')).split('L').length, 30);
  });

  onPage('draws the gap of a search while it runs, and after', async (t, ui, page) => {
    await ui.submit('Maximize\n x\nSubject To\n 2 x <= 5\nGenerals\n x\nEnd');
    t.match(await ui.text('#status'), /^optimal Objective 2, in \d+ node/, 'though the walk was asked for');

    // A market split of this size outlasts its time limit on any machine.
    const random = createRandom(1);
    const M = times(9, () => times(80, () => random.integer(1, 99)));
    const search = { squares: { M, y: 2000 }, lower: 0, upper: 1, integers: times(80, (j) => j) };
    const gap = page.getByRole('img', { name: 'The best objective and its bound' });
    const live = page.locator('.live', { has: gap }).innerText();
    await ui.submit({ ...search, options: { timeLimitMs: 2500 } });
    t.match(await live, /^\d+ nodes? in/);
    t.match(await ui.text('#status'), /^time limit/);
    t.same([await gap.locator('.series').count(), await ui.count('.live')], [2, 0]);
  });

  onPage(
    'on a phone the answer is in sight, and no label covers the optimum',
    async (t, ui, page) => {
      const boxOf = (selector) => page.locator(selector).boundingBox();
      const dot = await boxOf('circle.current >> nth=0');
      t.ok(dot.y + dot.height < 700);
      for (const label of await page.locator('.label').all()) {
        const { x, y, width, height } = await label.boundingBox();
        const isApart =
          x > dot.x + dot.width || x + width < dot.x || y > dot.y + dot.height || y + height < dot.y;
        t.ok(isApart, await label.textContent());
      }
      await ui.submit(SMALL);
      const { y } = await boxOf('#status');
      t.ok(y >= 0 && y < 700, 'after Solve too');
    },
    { page: { viewport: { width: 390, height: 700 } } },
  );

  onPage('an error selects its field or line', async (t, ui, page) => {
    const selection = () =>
      page.locator('#problem:focus').evaluate((box) => box.value.slice(box.selectionStart, box.selectionEnd));
    await ui.submit({ ...SMALL, c: [1, 'one'] });
    t.equal(await ui.text('#example :checked'), 'Your own problem');
    t.match(await ui.text('#error'), /^\/c\/1: /);
    t.equal(await selection(), '"one"');
    t.equal(await ui.count('#result *'), 0, 'the last answer is gone');
    await page.keyboard.type('1');
    await page.keyboard.press('Control+Enter');
    await ui.settle();
    t.match(await ui.text('#status'), /^optimal Objective 1\.25,/);
    t.equal(await ui.count('#error:not(:empty), [aria-invalid]'), 0);

    await ui.submit({ ...SMALL, lb: [0, 0] });
    t.match(await ui.text('#error'), 'lower');
    t.equal(await selection(), '"lb":[0,0]');
    await ui.submit('{"c": [1],\n"lower": [0 0]\n}');
    t.equal(await selection(), '"lower": [0 0]');
    await ui.submit('NAME X\nROWS\n N COST\nCOLUMNS\n X COST one\nENDATA');
    t.equal(await selection(), ' X COST one');
  });

  const markup = `<img src=x id=injected>'$(echo no)`;
  const named = { ...SMALL, names: { variables: [markup, 'y'], rows: [`</text>${markup}`] } };

  onPage('names stay text', async (t, ui) => {
    const path = { ...named, direction: { b: [1] }, range: [0, 1], x: [1, 0] };
    for (const button of ['Solve', 'Check nondegeneracy', 'Trace path']) {
      await ui.submit(path, button);
      t.match(await ui.text('#result'), `</text>${markup}`, button);
      t.equal(await ui.count('#injected'), 0);
    }
  });

  onPage(
    'asks for the key, and its curl command gives the same answer',
    async (t, ui, page) => {
      const enter = async (key) => {
        await page.keyboard.type(`${key}\n`);
        await ui.settle();
      };
      t.match(await ui.text('#error'), 'needs an API key');
      await enter('not-the-key');
      t.match(await ui.text('#error'), 'did not accept');
      await enter('a-key-for-this-test');
      t.match(await ui.text('#status'), /^optimal/);

      await ui.submit(named);
      const command = await page.textContent('#curl');
      t.notMatch(command, 'a-key-for-this-test');
      const env = { PATH: process.env.PATH, API_KEY: 'a-key-for-this-test' };
      const answer = JSON.parse(execFileSync('sh', ['-c', command], { env, stdio: 'pipe' }));
      t.match(answer, { status: 'optimal', names: named.names });
    },
    { env: { API_KEYS: 'a-key-for-this-test' }, needs: needs('curl') },
  );

  onPage(
    'every example runs and fits a narrow screen',
    async (t, ui, page) => {
      for (const { file } of EXAMPLES) {
        await ui.pick(file);
        const width = await page.locator('html').evaluate((root) => root.scrollWidth);
        t.same({ error: await ui.text('#error'), width }, { error: '', width: 340 }, file);
      }
    },
    { page: { viewport: { width: 340, height: 700 } } },
  );
});
