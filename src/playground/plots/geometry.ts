// Polygons, lines and contours in the plane, good to a pixel.
import { type Box, boxAround, type Point } from './frame.js';
import { dot, type HalfPlane } from './planar.js';

/** Relative slack that keeps a set with no interior, such as an equality's line, from being cut away. */
const ROUNDING = 1e-9;
/** Corners this many times further off than the points of interest are left out of view. */
const REACH = 20;
const GRID = 72;

export const between = (p: Point, q: Point, t: number): Point =>
  p.map((value, j) => value + t * (q[j] - value));

const corners = ({ low, high }: Box): Point[] => [low, [high[0], low[1]], high, [low[0], high[1]]];

const slackOf = ({ normal, offset }: HalfPlane, x: Point) =>
  dot(normal, x) - offset + ROUNDING * (Math.abs(normal[0] * x[0]) + Math.abs(normal[1] * x[1]));

export const satisfies = (x: Point, limits: HalfPlane[]) => limits.every((limit) => slackOf(limit, x) >= 0);

/** Each corner of a polygon with its value, and the point where the value crosses zero on the next edge. */
const walkEdges = (polygon: Point[], values: number[]) =>
  polygon.map((corner, k) => {
    const next = (k + 1) % polygon.length;
    const inside = values[k] >= 0;
    const crosses = inside !== values[next] >= 0;
    const crossing = crosses ? [between(corner, polygon[next], values[k] / (values[k] - values[next]))] : [];
    return { kept: inside ? [corner] : [], crossing };
  });

const zeros = (polygon: Point[], values: number[]) =>
  walkEdges(polygon, values).flatMap(({ crossing }) => crossing);

/** The part of a box that lies in every half-plane, as a closed outline. */
export function clip(box: Box, limits: HalfPlane[]): Point[] {
  const polygon = limits.reduce(
    (rest, limit) =>
      walkEdges(
        rest,
        rest.map((x) => slackOf(limit, x)),
      ).flatMap(({ kept, crossing }) => [...kept, ...crossing]),
    corners(box),
  );
  return [...polygon, ...polygon.slice(0, 1)];
}

/** The two ends of a half-plane's edge within a box, or none. */
export const edgeWithin = (box: Box, limit: HalfPlane) =>
  zeros(
    corners(box),
    corners(box).map((x) => slackOf(limit, x)),
  );

/** The point of a half-plane's edge nearest to the origin; none for a zero row. */
function foot({ normal, offset }: HalfPlane): Point[] {
  const square = dot(normal, normal);
  return square > 0 ? [normal.map((value) => (value * offset) / square)] : [];
}

/** Where the edges cross each other, or a point of each where they do not. */
export function meetingPoints(limits: HalfPlane[]): Point[] {
  const crossings = limits.flatMap(({ normal: p, offset: a }, k) =>
    limits.slice(0, k).flatMap(({ normal: q, offset: b }) => {
      const determinant = p[0] * q[1] - p[1] * q[0];
      const parallel = Math.abs(determinant) <= ROUNDING * Math.hypot(...p) * Math.hypot(...q);
      return parallel ? [] : [[(a * q[1] - b * p[1]) / determinant, (b * p[0] - a * q[0]) / determinant]];
    }),
  );
  return crossings.length > 0 ? crossings : limits.flatMap(foot);
}

/** A view of the given points and the feasible set's nearer corners, true to shape unless units differ widely. */
export function chooseView(points: Point[], limits: HalfPlane[], aspect: number): Box {
  const interest = points.length > 0 ? points : [[0, 0], ...limits.slice(0, 10).flatMap(foot)];
  const horizon = boxAround(corners(boxAround(interest, 0)), REACH);
  const isNear = (x: Point) => {
    const margin = (j: number) =>
      Math.min(x[j] - horizon.low[j], horizon.high[j] - x[j]) / (horizon.high[j] - horizon.low[j]);
    return margin(0) > 1e-6 && margin(1) > 1e-6;
  };
  const vertices = clip(horizon, limits).filter(isNear);
  const shown = points.length + vertices.length > 0 ? [...points, ...vertices] : interest;
  const { low, high } = boxAround(shown, 0.22);
  const stretch = (aspect * (high[1] - low[1])) / (high[0] - low[0]);
  if (stretch > 8 || stretch < 1 / 8) return { low, high };
  const growth = [Math.max(stretch, 1), Math.max(1 / stretch, 1)];
  const extra = growth.map((factor, j) => ((factor - 1) * (high[j] - low[j])) / 2);
  return { low: low.map((value, j) => value - extra[j]), high: high.map((value, j) => value + extra[j]) };
}

/** Samples f over a box. `at(level)` gives a contour as short segments, by marching squares. */
export function contoursOf(f: (x: Point) => number, { low, high }: Box) {
  const place = (i: number, j: number) =>
    [i, j].map((k, axis) => low[axis] + (k / GRID) * (high[axis] - low[axis]));
  const cells = Array.from({ length: GRID * GRID }, (_, k) => {
    const [i, j] = [k % GRID, Math.floor(k / GRID)];
    const square = corners({ low: place(i, j), high: place(i + 1, j + 1) });
    return { square, values: square.map(f) };
  });
  const sorted = cells.map(({ values }) => values[0]).sort((a, b) => a - b);
  return {
    /** Squared shares of the area space the rings round a minimum evenly. */
    levels: (count: number) =>
      Array.from({ length: count }, (_, k) => sorted[Math.floor(sorted.length * ((k + 0.7) / count) ** 2)]),
    at: (level: number): Point[][] =>
      cells
        .filter(
          ({ values }) => values.some((value) => value < level) && values.some((value) => value >= level),
        )
        .flatMap(({ square, values }) => {
          const ends = zeros(
            square,
            values.map((value) => value - level),
          );
          return [ends.slice(0, 2), ends.slice(2)];
        }),
  };
}
