// Holds an answer that the docs show to the real one.
import assert from 'node:assert/strict';

/** These tell how the solver got there, which is no part of what an example promises. */
const UNPROMISED = ['timeMs', 'iterations', 'nodes', 'verticesVisited', 'start'];

/** What is shown may leave out fields, round its numbers to 6 digits, and cut a text short with "…". */
export function assertShows(actual, shown, path = 'the answer') {
  const differs = `${path} is ${JSON.stringify(actual)}, but is shown as ${JSON.stringify(shown)}`;
  if (typeof shown === 'number') {
    assert.ok(
      typeof actual === 'number' && Math.abs(actual - shown) <= 1e-5 * Math.abs(shown) + 1e-9,
      differs,
    );
  } else if (typeof shown === 'string' && shown.endsWith('…')) {
    assert.ok(actual?.startsWith(shown.slice(0, -1)), differs);
  } else if (typeof shown !== 'object' || shown === null) {
    assert.equal(actual, shown, differs);
  } else {
    assert.ok(actual && (!Array.isArray(shown) || actual.length === shown.length), differs);
    for (const [key, value] of Object.entries(shown)) {
      if (UNPROMISED.includes(key)) assert.equal(typeof actual[key], typeof value, differs);
      else assertShows(actual[key], value, `${path}.${key}`);
    }
  }
}
