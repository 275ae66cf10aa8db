// The box scans against their definitions, written out entry by entry.
import assert from 'node:assert/strict';
import t from 'tap';
import { f64, i32, i8, scoped } from '#src/linalg/arena.js';
import * as scan from '#src/linalg/box.js';
import { forSeeds } from '../support/property.js';
import { times } from '../support/random.js';
import { inArena } from '../support/sparse.js';

const same = (actual, expected) =>
  assert.deepEqual(
    Array.from(actual, (value) => value + 0),
    expected,
  );

function sidesOf(values) {
  const sides = i8(values.length);
  sides.set(values);
  return sides;
}

forSeeds(t, 'every scan of a box', 200, (random) =>
  scoped(() => {
    const n = random.integer(1, 9);
    const whole = (from, to) => times(n, () => random.integer(from, to));
    const [x, dx, norms, index] = [whole(-4, 4), whole(-2, 2), whole(1, 2), times(n, (k) => k)];
    const low = times(n, () => random.pick([-Infinity, -2, 1]));
    const high = times(n, () => random.pick([1, 3, Infinity]));
    const limit = (k, side) => (side > 0 ? low[k] : high[k]);
    const held = whole(-1, 1).map((side, k) => (Number.isFinite(limit(k, side)) ? side : 0));
    const box = { low: inArena(low), high: inArena(high) };
    const [sides, list] = [sidesOf(held), i32(n)];
    const listed = (count) => list.subarray(0, count);

    const outside = (k) =>
      x[k] + dx[k] < low[k] - norms[k] ? [k] : x[k] + dx[k] > high[k] + norms[k] ? [~k] : [];
    same(
      listed(scan.listOutside(list, box, sides, inArena(x), 1, inArena(norms), inArena(dx))),
      index.filter((k) => !held[k]).flatMap(outside),
    );
    same(
      listed(scan.listOpposed(list, box, sides, inArena(x), 1, inArena(norms))),
      index.filter((k) => held[k] * x[k] * norms[k] < -1 && low[k] !== high[k]),
    );
    same(
      listed(scan.listDiffering(list, sides, i8(n))),
      index.filter((k) => held[k]),
    );
    assert.equal(scan.countHeld(sides), held.filter(Boolean).length);

    const out = f64(n);
    scan.residualsToLimits(out, box, sides, inArena(x));
    same(
      out,
      index.map((k) => (held[k] ? limit(k, held[k]) - x[k] : 0)),
    );
    out.set(x);
    scan.putOnLimits(out, box, sides);
    scan.clearFree(out, sides);
    same(
      out,
      index.map((k) => (held[k] ? limit(k, held[k]) : 0)),
    );
    same(
      scan.clip(inArena(x.slice(1)), box),
      index.slice(1).map((k) => Math.min(Math.max(x[k], low[k]), high[k])),
    );

    const closed = i8(n);
    scan.holdClosed(closed, box, sides);
    same(
      closed,
      index.map((k) => (low[k] === high[k] ? 1 : held[k])),
    );
    const near = (k) =>
      x[k] <= low[k] + norms[k] ? 1 : x[k] < high[k] - norms[k] ? 0 : low[k] === high[k] ? 1 : -1;
    scan.holdNear(sides, box, inArena(x), 1, inArena(norms));
    same(
      sides,
      index.map((k) => held[k] || near(k)),
    );

    const distances = index.flatMap((k) =>
      [low[k], high[k]].filter(Number.isFinite).map((value) => Math.abs(value) / norms[k]),
    );
    assert.equal(scan.farthestLimit(box, inArena(norms), n), Math.max(0, ...distances));
  }),
);
