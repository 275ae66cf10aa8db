// No cluster or engine runs here, so these check that the files agree with each other and with the service.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import t from 'tap';
import { parse } from 'yaml';
import { readSettings, Variables } from '#src/http/settings.js';
import { hardStopMs } from '#src/workers/pool.js';
import { ROOT } from '../support/service.js';
import { needs } from '../support/tools.js';

const read = (path) => parse(readFileSync(`${ROOT}/${path}`, 'utf8'));
const defaults = readSettings({});

/** From the signal: the last job begins, runs until its hard stop, and has its answer read. */
function longestStopSeconds({ drainTimeoutMs = Infinity, transferTimeoutMs, limits }) {
  const jobMs = hardStopMs({ timeLimitMs: limits.maxTimeMs, bytes: limits.maxBodyBytes });
  return (drainTimeoutMs + jobMs + transferTimeoutMs) / 1000;
}

t.test('the Kubernetes objects find one another and fit the service', async (t) => {
  const { resources } = read('deploy/kubernetes/kustomization.yaml');
  const objects = resources.map((file) => read(`deploy/kubernetes/${file}`));
  const the = (kind) => objects.find((object) => object.kind === kind);
  const { metadata, spec: pod } = the('Deployment').spec.template;
  const [container] = pod.containers;

  t.same(the('Service').spec.selector, metadata.labels);
  t.same(the('PodDisruptionBudget').spec.selector.matchLabels, metadata.labels);
  t.equal(the('HorizontalPodAutoscaler').spec.scaleTargetRef.name, the('Deployment').metadata.name);
  const settings = readSettings(Object.fromEntries(container.env.map(({ name, value }) => [name, value])));
  const portOf = (name) => container.ports.find((port) => port.name === name).containerPort;
  t.same(
    the('Service').spec.ports.map(({ targetPort }) => portOf(targetPort)),
    [defaults.port],
  );
  t.equal(
    Number(metadata.annotations['prometheus.io/port']),
    settings.metricsPort,
    'the scrape needs no key',
  );
  t.equal(portOf('metrics'), settings.metricsPort);
  t.same(
    [container.livenessProbe.httpGet.path, container.readinessProbe.httpGet.path],
    ['/health', '/ready'],
  );
  t.ok(container.resources.requests.cpu, "the autoscaler's measure is a share of this");
  const pause = Number(container.lifecycle.preStop.exec.command[1]);
  t.ok(pod.terminationGracePeriodSeconds >= pause + longestStopSeconds(settings));
  for (const { name } of container.env) t.ok(name in Variables.properties, name);
});

t.test('the compose file is valid, and so are its settings', needs('docker-compose'), async (t) => {
  const options = { cwd: ROOT, encoding: 'utf8', env: { PATH: process.env.PATH } };
  const { environment, deploy } = parse(execFileSync('docker-compose', ['config'], options)).services
    .facewalk;
  for (const name of Object.keys(environment)) t.ok(name in Variables.properties, name);
  t.doesNotThrow(() => readSettings(environment));
  t.ok(deploy.replicas > 1);
});

t.test('compose stops the replicas first, and gives them and HAProxy time to finish', async (t) => {
  const { facewalk, haproxy } = read('docker-compose.yml').services;
  const settings = readSettings({ DRAIN_TIMEOUT_MS: facewalk.environment.DRAIN_TIMEOUT_MS });
  t.same([facewalk.depends_on, haproxy.depends_on], [['haproxy'], undefined]);
  t.ok(parseInt(facewalk.stop_grace_period) >= longestStopSeconds(settings));
  t.ok(1000 * parseInt(haproxy.stop_grace_period) >= settings.transferTimeoutMs);
});
