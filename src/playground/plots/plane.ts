// The picture of a two-variable problem: its plans, contours and constraints, with marks on top.
import type { ConstraintSet } from '../../../schemas/shapes.js';
import { type Child, present, svg } from '../dom.js';
import { includes, type Member, type Names } from '../names.js';
import { Frame, MARGIN, type Point } from './frame.js';
import { between, chooseView, clip, contoursOf, edgeWithin } from './geometry.js';
import type { HalfPlane, Planar } from './planar.js';

const CONTOURS = 10;
/** With more limits in view than this, their names would hide the picture. */
const MAX_LABELS = 12;
const ARROW = { length: 110, head: 10 };

export class Plane {
  readonly frame: Frame;
  private readonly contours;
  private readonly marks = svg('g');

  /** `points` are sure to be in view. */
  constructor(
    private readonly problem: Planar,
    names: Names,
    points: Point[],
    width: number,
  ) {
    const height = Math.max(300, Math.round(0.6 * width));
    const aspect = (width - MARGIN.left - MARGIN.right) / (height - MARGIN.top - MARGIN.bottom);
    const box = chooseView(points, problem.limits, aspect);
    const description = 'The feasible set and the contours of the objective';
    const frame = new Frame({
      box,
      width,
      height,
      description,
      axes: [names.variable(0), names.variable(1)],
    });
    this.frame = frame;
    this.contours = contoursOf(problem.cost, box);
    frame.canvas.append(
      frame.lines('contours', ...this.contours.levels(CONTOURS).flatMap(this.contours.at)),
      frame.lines('limit', ...problem.limits.map((limit) => edgeWithin(box, limit))),
      frame.lines('plans', clip(box, problem.limits)),
      this.marks,
      ...this.labels(names),
    );
  }

  /** Replaces the marks. */
  mark(...shapes: Child[]): void {
    this.marks.replaceChildren(...present(shapes));
  }

  edges(className: string, set?: ConstraintSet): SVGElement {
    return this.frame.lines(
      className,
      ...this.limitsIn(set).map((limit) => edgeWithin(this.frame.box, limit)),
    );
  }

  /** Shades what each member of the set rules out. */
  excluded(set: ConstraintSet): SVGElement[] {
    return this.limitsIn(set).map(({ normal, offset }) => {
      const outside = { normal: normal.map((value) => -value), offset: -offset };
      return this.frame.lines('excluded', clip(this.frame.box, [outside]));
    });
  }

  contourThrough(x: Point): SVGElement {
    return this.frame.lines('level', ...this.contours.at(this.problem.cost(x)));
  }

  degenerateVertex(x: Point): SVGElement {
    return svg('g', {}, this.frame.dot('degenerate', x, 10), this.frame.label('degenerate', x, 13));
  }

  arrow(from: Point, direction: Point): SVGElement {
    const { box, width, height } = this.frame;
    const [x, y] = this.frame.toPixels(from);
    const angle = Math.atan2(
      (-direction[1] * height) / (box.high[1] - box.low[1]),
      (direction[0] * width) / (box.high[0] - box.low[0]),
    );
    const { length, head } = ARROW;
    const d = `M0,0H${length}m${-head},${-head / 2}l${head},${head / 2}l${-head},${head / 2}`;
    return svg('path', {
      class: 'ray',
      d,
      transform: `translate(${x} ${y}) rotate(${(180 * angle) / Math.PI})`,
    });
  }

  private limitsIn(set?: ConstraintSet): HalfPlane[] {
    return this.problem.limits.filter((limit) => includes(set, limit));
  }

  /** Each name goes on its line, at whichever of a few places is furthest from the other names. */
  private labels(names: Names): SVGElement[] {
    const { frame } = this;
    const key = ({ side, index }: Member) => `${side} ${index}`;
    const lines = [...new Map(this.problem.limits.map((limit) => [key(limit), limit])).values()]
      .map((limit) => ({ limit, ends: edgeWithin(frame.box, limit) }))
      .filter(({ ends }) => ends.length === 2);
    if (lines.length > MAX_LABELS) return [];
    const taken: Point[] = [];
    return lines.map(({ limit, ends: [p, q] }) => {
      const room = (point: Point) => {
        const [x, y] = frame.toPixels(point);
        return Math.min(...taken.map(([u, v]) => Math.hypot((x - u) / 3, y - v)), 40);
      };
      const places = [0.06, 0.94, 0.18, 0.82].map((t) => between(p, q, t));
      const place = places.reduce((best, point) => (room(point) > room(best) ? point : best));
      taken.push(frame.toPixels(place));
      return frame.label(names.constraint(limit), place);
    });
  }
}
