// No cluster or engine runs here, so these check that the files agree with each other and with the service.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import t from 'tap';
import { parse } from 'yaml';
import { readSettings, Variables } from '#src/http/settings.js';
import { ROOT } from '../support/service.js';
import { needs } from '../support/tools.js';

const read = (path) => parse(readFileSync(`${ROOT}/${path}`, 'utf8'));
const defaults = readSettings({});

t.test('the Kubernetes objects find one another and fit the service', async (t) => {
  const { resources } = read('deploy/kubernetes/kustomization.yaml');
  const objects = resources.map((file) => read(`deploy/kubernetes/${file}`));
  const the = (kind) => objects.find((object) => object.kind === kind);
  const { metadata, spec: pod } = the('Deployment').spec.template;
  const [container] = pod.containers;

  t.same(the('Service').spec.selector, metadata.labels);
  t.same(the('PodDisruptionBudget').spec.selector.matchLabels, metadata.labels);
  t.equal(the('HorizontalPodAutoscaler').spec.scaleTargetRef.name, the('Deployment').metadata.name);
  t.same(container.ports, [{ name: the('Service').spec.ports[0].targetPort, containerPort: defaults.port }]);
  t.same(
    [container.livenessProbe.httpGet.path, container.readinessProbe.httpGet.path],
    ['/health', '/ready'],
  );
  t.ok(container.resources.requests.cpu, "the autoscaler's measure is a share of this");
  t.ok(1000 * pod.terminationGracePeriodSeconds > defaults.limits.maxTimeMs);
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
