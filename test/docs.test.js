// The manual's examples run, and give what the page shows. Those in Python are run by the client's own tests.
import assert from 'node:assert/strict';
import { copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as facewalk from 'facewalk';
import t from 'tap';
import { anchorsOf, blocksOf, commandsOf, linksOf, PAGES, readPage } from './support/markdown.js';
import { outsideFolder, run } from './support/programs.js';
import { COMMAND, ROOT, startService } from './support/service.js';
import { assertShows } from './support/shown.js';
import { needs } from './support/tools.js';

/** These install, deploy or serve, which other tests and CI's own steps do. */
const NOT_RUN = /^(npm|pip|python3?|git|cd|bash|docker|kubectl) |facewalk serve/;
const OUR_ADDRESS = /(localhost|127\.0\.0\.1):8080/g;

const service = await startService(t);

/** A reader's project, with the files that the pages suppose it to have. */
function makeProject() {
  const folder = outsideFolder(t);
  mkdirSync(`${folder}/node_modules`);
  symlinkSync(ROOT, `${folder}/node_modules/facewalk`);
  symlinkSync(`${ROOT}/examples`, `${folder}/examples`);
  const standIns = { 'problem.json': 'portfolio.json', 'model.mps': 'dispatch.qps', 'model.lp': 'blend.lp' };
  for (const [name, file] of Object.entries(standIns))
    copyFileSync(`${ROOT}/examples/${file}`, `${folder}/${name}`);
  writeFileSync(`${folder}/model.qps.gz`, gzipSync(readFileSync(`${folder}/model.mps`)));
  writeFileSync(`${folder}/main.js`, "export * from 'facewalk';");
  return folder;
}
const project = makeProject();

const TOOLS = `set -o pipefail
facewalk() { "${process.execPath}" "${COMMAND}" "$@"; }
esbuild() { "${ROOT}/node_modules/.bin/esbuild" "$@"; }
npx() { "$@"; }
curl() { command curl --silent --show-error --fail-with-body "$@"; }`;

/** Resolves to what the command printed. Only one whose output is shown may fail, as that may be a refusal. */
function shell(command, isShown) {
  assert.ok(!command.includes('curl') || command.match(OUR_ADDRESS), 'curl must call localhost:8080');
  const local = command.replace(OUR_ADDRESS, new URL(service.url).host);
  return run(['bash', '-c', `${TOOLS}\n${local}\n${isShown ? 'true' : ''}`], project);
}

/** Without its layout, and with its numbers to 6 digits. */
const squeezed = (text) =>
  text.replace(/\d+\.\d+/g, (number) => Number(Number(number).toPrecision(6))).replace(/[\s,'"]/g, '');

const RUNNERS = {
  async sh({ code, shown }) {
    const commands = commandsOf(code).filter((command) => !NOT_RUN.test(command));
    for (const [k, command] of commands.entries()) {
      const isShown = shown && k === commands.length - 1;
      const output = await shell(command, isShown);
      if (isShown) assertShows(JSON.parse(output), shown);
    }
  },

  /** A value in a comment after console.log is what it prints. A fragment with no import gets the library. */
  async js({ code }) {
    const imports = /^import /m.test(code) ? '' : `import { ${Object.keys(facewalk)} } from 'facewalk';`;
    const output = await run([process.execPath, '--input-type=module', '--eval', imports + code], project);
    for (const [, value] of code.matchAll(/console\.log\(.*\/\/ ([-\d[{'].*)/g))
      assert.ok(squeezed(output).includes(squeezed(value)), `It printed ${output}, not ${value}`);
  },

  /** A whole request must be taken. Other JSON need only parse. */
  async json({ code }) {
    const request = JSON.parse(code);
    if (!['D', 'c', 'squares', 'absolutes'].some((field) => field in request)) return;
    const route = request.cases ? '/solve-batch' : request.direction ? '/solve-path' : '/solve';
    await assertTaken(route, request);
  },

  /** A transcript, a model file, or neither. */
  async text({ code }) {
    const [, command, output] = /^\$ (.*)\n([^]*)/.exec(code) ?? [];
    if (command) assert.equal(await shell(command, true), output.trim());
    else if (/^(End|ENDATA)$/m.test(code)) await assertTaken('/solve', code);
  },
};

async function assertTaken(route, body) {
  const { status, text } = await service.post(route, body);
  assert.equal(status, 200, text);
}

function isBroken(link, page) {
  const [file, anchor] = link.split('#');
  const target = file ? join(dirname(page), file) : page;
  return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(readPage(target)).includes(anchor));
}

for (const page of PAGES) {
  t.test(page, needs('bash', 'curl'), async (t) => {
    const text = readPage(page);
    t.same(
      linksOf(text).filter((link) => isBroken(link, page)),
      [],
      'every link leads somewhere',
    );
    for (const block of blocksOf(text).filter(({ language }) => language in RUNNERS))
      await t.resolves(RUNNERS[block.language](block), `the ${block.language} at line ${block.line}`);
  });
}
