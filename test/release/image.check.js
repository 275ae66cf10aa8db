// Builds the Dockerfile with buildah and runs the result. No image is pulled: the base is a minimal Debian with
// Node 24 from npm, laid out as the published one is.
import { cpSync, mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import t from 'tap';
import { padded } from '../support/app.js';
import { outsideFolder, run } from '../support/programs.js';
import { freePort, ROOT, SMALL, startService, until } from '../support/service.js';
import { findTool, needs } from '../support/tools.js';
import { verify } from '../support/verify.js';

const BASE = 'localhost/base';
const IMAGE = 'localhost/facewalk';

async function makeBaseFiles(root) {
  const sources = await run(['apt-get', 'indextargets', '--format', '$(RELEASE) $(REPO_URI)']);
  const [, suite, mirror] = /^([a-z]+) (\S+)$/m.exec(sources);
  await run([findTool('debootstrap'), '--variant=minbase', suite, root, mirror]);
  await run(['chroot', root, 'useradd', '--uid', '1000', 'node']);
  const node = await run(['npx', '--yes', '--package', 'node@24', '--call', 'node -p process.execPath']);
  cpSync(node, `${root}/usr/local/bin/node`);
  cpSync(dirname(dirname(realpathSync(findTool('npm')))), `${root}/usr/local/lib/npm`, { recursive: true });
  symlinkSync('../lib/npm/bin/npm-cli.js', `${root}/usr/local/bin/npm`);
}

async function makeBase(buildah) {
  const container = await run([...buildah, 'from', 'scratch']);
  const root = await run([...buildah, 'mount', container]);
  await makeBaseFiles(root);
  // npm inside the build reaches the registry as npm here does.
  const env = [
    'PATH=/usr/local/bin:/usr/bin',
    `npm_config_registry=${await run(['npm', 'get', 'registry'])}`,
  ];
  if (process.env.NODE_EXTRA_CA_CERTS) {
    mkdirSync(`${root}/etc/ssl`, { recursive: true });
    cpSync(process.env.NODE_EXTRA_CA_CERTS, `${root}/etc/ssl/extra.pem`, { dereference: true });
    env.push('NODE_EXTRA_CA_CERTS=/etc/ssl/extra.pem');
  }
  await run([...buildah, 'config', ...env.flatMap((pair) => ['--env', pair]), container]);
  await run([...buildah, 'commit', '--quiet', '--rm', container, BASE]);
}

const options = needs('buildah', 'debootstrap');
if (process.getuid() !== 0 && process.env.CI !== 'true') options.skip ??= 'debootstrap needs root';

t.test('the image builds, serves as a plain user on Node 24, and stops cleanly', options, async (t) => {
  const store = outsideFolder(t);
  const buildah = ['buildah', '--storage-driver=vfs', `--root=${store}/root`, `--runroot=${store}/run`];
  await makeBase(buildah);
  const how = ['--isolation=chroot', '--pull-never', '--format=docker', `--build-arg=BASE_IMAGE=${BASE}`];
  await run([...buildah, 'build', ...how, '--tag', IMAGE, ROOT]);

  const { config } = JSON.parse(await run([...buildah, 'inspect', '--type=image', IMAGE])).Docker;
  const container = await run([...buildah, 'from', '--pull-never', IMAGE]);
  const port = await freePort();
  const settings = ['--env=HOST=127.0.0.1', `--env=PORT=${port}`];
  const inside = (...words) => [
    ...buildah,
    'run',
    '--isolation=chroot',
    ...settings,
    container,
    '--',
    ...words,
  ];
  t.ok(config.Env.includes('HOST=0.0.0.0'));
  t.match(await run(inside('node', '-p', 'process.getuid() + " " + process.version')), /^1000 v24\./);
  t.notMatch(await run(inside('ls', 'node_modules')), /^(typescript|tap|quadprog)$/m);

  const healthCheck = () => run(inside(...config.Healthcheck.Test.slice(1)));
  await t.rejects(healthCheck, 'the health check fails with no server');
  const service = await startService(t, { PORT: port }, inside(...config.Entrypoint, ...config.Cmd));
  // buildah does not pass signals on, but the server shares this machine's process ids and logs its own.
  const pid = Number((await until(() => /"pid":(\d+)/.exec(service.output())))[1]);
  try {
    await t.resolves(healthCheck, 'and passes with one');
    t.ok(verify(SMALL, (await service.post('/solve', padded(20_000))).answer, { status: 'optimal' }));
    t.equal((await service.get('/')).status, 200);
  } finally {
    process.kill(pid, 'SIGTERM');
  }
  t.equal(await service.exited, 0);
});
