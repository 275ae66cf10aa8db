// What /docs shows a person: its examples run, and its answers are the real ones.
import Ajv from 'ajv/dist/2020.js';
import t from 'tap';
import { launchBrowser } from '../support/browser.js';
import { startService } from '../support/service.js';
import { assertShows } from '../support/shown.js';
import { needs } from '../support/tools.js';

const service = await startService(t);
const { answer: document } = await service.get('/openapi.json');
const ajv = new Ajv({ strict: false }).addSchema(document, 'api');
const fits = ({ schema }, value) => ajv.validate(`api${schema.$ref}`, value);

for (const [path, { get, post }] of Object.entries(document.paths)) {
  t.test(path, async (t) => {
    t.ok((get ?? post).description, 'is described');
    if (get) return t.equal((await service.get(path)).status, 200);
    const { 'application/json': json, ...files } = post.requestBody.content;
    for (const [name, { value }] of Object.entries(json.examples)) {
      const { status, answer } = await service.post(path, value);
      const outcome = name === 'infeasible' ? name : 'optimal';
      t.same([fits(json, value), status, answer.status ?? outcome], [true, 200, outcome], name);
    }
    const shown = post.responses[200].content['application/json'];
    t.ok(fits(shown, shown.example));
    const bodies = [
      json.examples.basic.value,
      ...Object.values(files).flatMap(({ example }) => example ?? []),
    ];
    for (const body of bodies) {
      const { answer } = await service.post(path, body);
      t.doesNotThrow(() => assertShows(answer, shown.example), 'gives the answer shown');
    }
  });
}

t.test(
  'the page shows the formula, offers the methods, and runs its example',
  needs('chromium'),
  async (t) => {
    const browser = await launchBrowser();
    t.teardown(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${service.url}/docs`);
    t.match(await page.locator('.info').innerText(), '½ xᵀDx + cᵀx');
    await page.locator('.opblock-summary').first().click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    await page.locator('[data-param-name=method] select').selectOption('faces');
    t.notMatch(await page.locator('.parameters').innerText(), 'string |');
    await page.getByRole('button', { name: 'Execute' }).click();
    const answer = JSON.parse(await page.locator('.live-responses-table .highlight-code pre').innerText());
    t.match(answer, { status: 'optimal', diagnostics: { method: 'faces' } });
  },
);
