// Writes each line's name on it, where there is most room. All in pixels.
import { svg } from '../dom.js';
import type { Point } from './frame.js';
import { between } from './geometry.js';

interface Line {
  text: string;
  ends: Point[];
}

/** Shares of the way along a line to try. The ends come first, as the action is in the middle. */
const PLACES = [0.06, 0.94, 0.12, 0.88, 0.2, 0.8, 0.3, 0.7, 0.4, 0.6, 0.5];
const ENOUGH_ROOM = 16;
const POINT_RADIUS = 8;
const LETTER = { width: 7, height: 14 };

function distanceToLine([x, y]: Point, [p, q]: Point[]): number {
  const [dx, dy] = [q[0] - p[0], q[1] - p[1]];
  return Math.abs((x - p[0]) * dy - (y - p[1]) * dx) / (Math.hypot(dx, dy) || 1);
}

/** No label covers one of `points`, if its line has any other place for it. */
export function labelLines(
  lines: Line[],
  points: Point[],
  { width, height }: { width: number; height: number },
): SVGElement[] {
  const taken = points.map((at) => ({ at, half: POINT_RADIUS }));
  return lines.map((line) => {
    const half = (LETTER.width * line.text.length) / 2;
    const room = ([x, y]: Point) =>
      Math.min(
        ENOUGH_ROOM,
        ENOUGH_ROOM + 4 * Math.min(x - half, width - half - x, y - LETTER.height, height - LETTER.height - y),
        ...lines.filter((other) => other !== line).map(({ ends }) => distanceToLine([x, y], ends) - half / 2),
        ...taken.map(
          (other) =>
            4 *
            Math.max(
              Math.abs(x - other.at[0]) - half - other.half,
              Math.abs(y - other.at[1]) - LETTER.height,
            ),
        ),
      );
    const places = PLACES.map((share) => between(line.ends[0], line.ends[1], share));
    const at = places.reduce((best, place) => (room(place) > room(best) ? place : best));
    taken.push({ at, half });
    return svg('text', { class: 'label', x: at[0], y: at[1] + 4, 'text-anchor': 'middle' }, line.text);
  });
}
