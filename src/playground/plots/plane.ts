// The picture of a two-variable problem: its feasible set, contours and constraints, with marks on top.
import type { ConstraintSet } from '../../../schemas/shapes.js';
import { type Child, present, svg } from '../dom.js';
import { includes, type Names } from '../names.js';
import { boxAround, Frame, MARGIN, type Point } from './frame.js';
import { chooseView, clip, contoursOf, edgeWithin } from './geometry.js';
import { labelLines } from './labels.js';
import type { HalfPlane, Planar } from './planar.js';

const CONTOURS = 10;
/** With more limits in view than this, their names would hide the picture. */
const MAX_LABELS = 12;
const ARROW = { length: 64, head: 10 };

export class Plane {
  readonly frame: Frame;
  private readonly contours;
  private readonly marks = svg('g');

  /** `points` are sure to be in view, and clear of the labels. */
  constructor(
    readonly problem: Planar,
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
      frame.lines('feasible', clip(boxAround([box.low, box.high], 0.1), problem.limits)),
      this.marks,
      ...this.labels(names, points),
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

  private labels(names: Names, points: Point[]): SVGElement[] {
    const { frame } = this;
    // An equality's two half-planes share one name.
    const named = new Map(this.problem.limits.map((limit) => [`${limit.side} ${limit.index}`, limit]));
    const lines = [...named.values()]
      .map((limit) => ({
        text: names.constraint(limit),
        ends: edgeWithin(frame.box, limit).map((end) => frame.toPixels(end)),
      }))
      .filter(({ ends }) => ends.length === 2);
    const marked = points.map((point) => frame.toPixels(point));
    return lines.length > MAX_LABELS ? [] : labelLines(lines, marked, frame);
  }
}
