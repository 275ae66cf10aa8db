import assert from 'node:assert/strict';
import t from 'tap';
import { writeIndented } from '#src/cli/indent.js';
import { writeJson } from '#src/formats/json/write.js';
import { forSeeds } from '../support/property.js';
import { times } from '../support/random.js';

function piecesOf(format, value) {
  const pieces = [];
  format(value, (text) => pieces.push(text));
  return pieces;
}

function anyValue(random, depth) {
  const length = random.pick([0, 1, 3, 3, 70_000]);
  const inner = () => anyValue(random, depth - 1);
  const leaves = [
    () => times(length, () => random.normal() * 1e-6),
    () => `a${random.pick(['𝑥', '\0', '",'])}`.repeat(length),
    () => random.pick([null, true, -1.5]),
  ];
  const branches = [() => times(length % 7, inner), () => ({ a: inner(), left: undefined, '"': inner() })];
  return random.pick(depth > 0 ? [...leaves, ...branches, ...branches] : leaves)();
}

forSeeds(t, 'short pieces add up to the JSON of the value', 60, (random) => {
  const value = anyValue(random, 3);
  const expected = JSON.stringify(value);
  for (const format of [writeJson, writeIndented]) {
    const pieces = piecesOf(format, value);
    assert.ok(pieces.every(({ length }) => length < 400_000));
    assert.ok(
      JSON.stringify(JSON.parse(Buffer.concat(pieces.map((piece) => Buffer.from(piece))))) === expected,
    );
  }
});

t.test('indented, with each list of numbers on one line', async (t) => {
  const value = { x: [1, -2.5], names: ['a,b'], steps: [{ rows: [] }], none: {} };
  const expected = JSON.stringify(value, null, 2).replace(/\[\s+1,\s+-2.5\s+\]/, '[1, -2.5]');
  t.equal(piecesOf(writeIndented, value).join(''), expected);
});
