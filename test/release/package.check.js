// Installs the package as a user would, outside the checkout, and uses every part of it.
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { padded } from '../support/app.js';
import { outsideFolder, run } from '../support/programs.js';
import { ROOT, SMALL, startService } from '../support/service.js';
import { verify } from '../support/verify.js';

const INSTALL = ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund'];
const { devDependencies } = JSON.parse(readFileSync(`${ROOT}/package.json`));
const tool = (name) => `${ROOT}/node_modules/.bin/${name}`;

const USES_LIBRARY = `
import { solve } from 'facewalk';

const answer = solve(${JSON.stringify(SMALL)});
if (answer.status === 'optimal') answer.x satisfies number[];
// @ts-expect-error: not every status comes with an x
answer.x satisfies number[];
console.log(JSON.stringify(answer));
`;

const USES_CLIENT = `
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

const client = createClient<paths>({ baseUrl: 'URL' });
const { data } = await client.POST('/solve', { body: ${JSON.stringify(SMALL)} });
if (data?.status === 'optimal') data.x satisfies number[];
// @ts-expect-error: there is no such method
export const mistaken = () => client.POST('/solve', { body: { c: [1], options: { method: 'guess' } } });
console.log(JSON.stringify(data));
`;

/** Type-checks a program, the declarations that it imports included, and returns the JSON that it prints. */
async function runTypeScript(source, folder) {
  writeFileSync(`${folder}/main.ts`, source);
  await run([tool('tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'main.ts'], folder);
  return JSON.parse(await run([process.execPath, 'main.js'], folder));
}

async function installAndUse(t, specifier, flags = []) {
  const folder = outsideFolder(t);
  writeFileSync(`${folder}/package.json`, '{"type": "module"}');
  writeFileSync(`${folder}/problem.json`, JSON.stringify(SMALL));
  await run([...INSTALL, ...flags, specifier], folder);
  const command = `${folder}/node_modules/.bin/facewalk`;
  const solves = (answer, way) => t.ok(verify(SMALL, answer, { status: 'optimal' }), way);

  solves(JSON.parse(await run([command, 'solve', 'problem.json'], folder)), 'the command');
  solves(await runTypeScript(USES_LIBRARY, folder), 'the library, with its types');
  const service = await startService(t, {}, [command, 'serve']);
  solves((await service.post('/solve', padded(20_000))).answer, "the server's workers");
  for (const page of ['/', '/docs']) t.equal((await service.get(page)).status, 200, page);
  return { folder, service, solves };
}

t.test('from the tarball', async (t) => {
  const store = outsideFolder(t);
  const name = (await run(['npm', 'pack', '--silent', '--pack-destination', store], ROOT)).split('\n').at(-1);
  const { folder, service, solves } = await installAndUse(t, `${store}/${name}`, ['--engine-strict']);

  await run([...INSTALL, `openapi-fetch@${devDependencies['openapi-fetch']}`], folder);
  await run([tool('openapi-typescript'), `${service.url}/openapi.json`, '--output', 'api.d.ts'], folder);
  solves(await runTypeScript(USES_CLIENT.replace('URL', service.url), folder), 'a generated client');
});

t.test('from a git URL, at the last commit', async (t) => {
  const copy = `${outsideFolder(t)}/facewalk.git`;
  await run(['git', 'clone', '--quiet', '--bare', ROOT, copy]);
  await installAndUse(t, `git+${pathToFileURL(copy)}`);
});
