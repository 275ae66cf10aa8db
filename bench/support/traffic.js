// What the HTTP benchmarks share.
import http from 'node:http';
import { clientOf } from '../../test/support/service.js';

/** Runs `work` with something that has tap's `teardown`, and ends whatever it started. */
export async function withTeardown(work) {
  const undo = [];
  try {
    return await work({ teardown: (step) => undo.push(step) });
  } finally {
    for (const step of undo.reverse()) await step();
  }
}

/** Calls `exchange(client, k)` for k = 0, 1, … over several kept-alive connections, while `more(k)` holds. */
export async function drive(url, connections, more, exchange) {
  const agent = new http.Agent({ keepAlive: true });
  const client = clientOf(url, { agent, headers: { 'content-type': 'application/json' } });
  let count = 0;
  const connection = async () => {
    while (more(count)) await exchange(client, count++);
  };
  try {
    await Promise.all(Array.from({ length: connections }, connection));
  } finally {
    agent.destroy();
  }
  return count;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Prints a figure beside its target, and fails the run if it is missed. */
export function report(line, met) {
  console.log(`${met ? 'met   ' : 'MISSED'}  ${line}`);
  if (!met) process.exitCode = 1;
}
