// A project that imports the library, bundled with no configuration and run where node_modules is out of reach.
import { once } from 'node:events';
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import fastifyStatic from '@fastify/static';
import * as esbuild from 'esbuild';
import * as facewalk from 'facewalk';
import fastify from 'fastify';
import t from 'tap';
import * as vite from 'vite';
import { launchBrowser } from './support/browser.js';
import { float64 } from './support/packed.js';
import { outsideFolder, run } from './support/programs.js';
import { ROOT, SMALL } from './support/service.js';
import { needs } from './support/tools.js';

/** Calls every function. It goes into the bundle as text, so it uses nothing but its arguments. */
function exercise({ solve, solveBatch, solvePath, checkNondegeneracy, prepare }, problem) {
  const n = 200_000;
  return {
    solved: solve(problem).x,
    // This grows the memory past what is kept, so the calls after it run on a new instance.
    large: solve({ c: new Float64Array(n).fill(1), squares: { y: 2 }, lower: 0 }).objective,
    batch: solveBatch({ ...problem, cases: [{ b: [2] }] }).results[0].x,
    path: solvePath({ ...problem, direction: { b: [1] }, range: [0, 2] }).breakpoints.at(-1).x,
    verdict: checkNondegeneracy(problem).nondegenerate,
    prepared: prepare(problem).solve({ b: Float64Array.of(4) }).x,
  };
}

const PROBLEM = { ...SMALL, c: float64(SMALL.c) };
const EXPECTED = exercise(facewalk, PROBLEM);
const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./main.js"></script>';

const project = outsideFolder(t);
mkdirSync(`${project}/node_modules`);
symlinkSync(ROOT, `${project}/node_modules/facewalk`);
writeFileSync(`${project}/index.html`, PAGE);
writeFileSync(
  `${project}/main.js`,
  `import * as facewalk from 'facewalk';
  console.log(JSON.stringify((${exercise})(facewalk, ${JSON.stringify(PROBLEM)})));`,
);

const withEsbuild = (outfile, options) =>
  esbuild.build({ entryPoints: [`${project}/main.js`], bundle: true, outfile, ...options });
const withVite = (outDir, build, options) =>
  vite.build({ root: project, logLevel: 'error', build: { outDir, ...build }, ...options });

const FOR_NODE = {
  'esbuild, as CommonJS': (out) => withEsbuild(`${out}/main.js`, { platform: 'node' }),
  'esbuild, as a module': (out) => withEsbuild(`${out}/main.mjs`, { platform: 'node', format: 'esm' }),
  // Vite leaves a server's dependencies out unless it is told otherwise.
  Vite: (out) => withVite(out, { ssr: 'main.js' }, { ssr: { noExternal: true } }),
};

const FOR_BROWSERS = {
  esbuild: (out) => (writeFileSync(`${out}/index.html`, PAGE), withEsbuild(`${out}/main.js`)),
  Vite: (out) => withVite(out),
};

for (const [name, bundle] of Object.entries(FOR_NODE)) {
  t.test(`${name}, for Node`, async (t) => {
    const out = outsideFolder(t);
    await bundle(out);
    const [file] = readdirSync(out);
    t.strictSame(JSON.parse(await run([process.execPath, file], out)), EXPECTED);
  });
}

t.test('in Chromium, on a page with no cross-origin isolation', needs('chromium'), async (t) => {
  const browser = await launchBrowser();
  t.teardown(() => browser.close());
  for (const [name, bundle] of Object.entries(FOR_BROWSERS)) {
    const root = outsideFolder(t);
    await bundle(root);
    const server = fastify().register(fastifyStatic, { root });
    t.teardown(() => server.close());
    const page = await browser.newPage();
    const said = Promise.race([
      once(page, 'console').then(([message]) => message.text()),
      once(page, 'pageerror').then(([error]) => Promise.reject(error)),
    ]);
    await page.goto(await server.listen({ host: '127.0.0.1', port: 0 }));
    t.strictSame(JSON.parse(await said), EXPECTED, name);
    t.same(await page.evaluate('[crossOriginIsolated, typeof SharedArrayBuffer]'), [false, 'undefined']);
    await page.close();
  }
});
