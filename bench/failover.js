// Kills one of three replicas behind HAProxy in the middle of a run of requests. Needs haproxy.
// usage: node bench/failover.js [REQUESTS]
import { killOneOfThree } from '../test/support/replicas.js';
import { findTool } from '../test/support/tools.js';
import { report, withTeardown } from './support/traffic.js';

if (findTool('haproxy') === undefined)
  throw new Error('This benchmark needs haproxy, which is not installed.');
const count = Number(process.argv[2] ?? 5000);
const { lost, solved } = await withTeardown((t) => killOneOfThree(t, count));
console.log(`The killed replica solved ${solved[0]}, and the others ${solved[1]} and ${solved[2]}.`);
for (const line of lost.slice(0, 10)) console.log(line);
report(`${lost.length} of ${count} requests lost (target: none)`, lost.length === 0);
