// Axes, and the shapes that are drawn between them in the data's own units.
import { svg } from '../dom.js';
import { formatNumber } from '../format.js';

export type Point = readonly number[];

export interface Box {
  low: Point;
  high: Point;
}

export const MARGIN = { left: 58, right: 14, top: 22, bottom: 38 };
const TICK_SPACING = { x: 90, y: 50 };

/** The box round some points, grown on each side by a share of its size. A flat side gets some size. */
export function boxAround(points: Point[], padding: number): Box {
  const [x, y] = [0, 1].map((axis) => {
    const low = points.reduce((min, point) => Math.min(min, point[axis]), Infinity);
    const high = points.reduce((max, point) => Math.max(max, point[axis]), -Infinity);
    const flat = high - low <= 1e-9 * Math.abs(high);
    const extra = flat ? Math.abs(high) / 2 || 1 : padding * (high - low);
    return [low - extra, high + extra];
  });
  return { low: [x[0], y[0]], high: [x[1], y[1]] };
}

/** Round values between low and high, about `count` of them. */
function ticks(low: number, high: number, count: number, leastStep = 0): number[] {
  const rough = Math.max((high - low) / Math.max(count, 3), leastStep);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= 0.8 * rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
}

export interface FrameOptions {
  box: Box;
  width: number;
  height: number;
  /** What the plot shows, for those who cannot see it. */
  description: string;
  axes: [x: string, y: string];
  wholeX?: boolean;
}

export class Frame {
  readonly element: SVGSVGElement;
  /** Holds the shapes, and cuts them off at the axes. */
  readonly canvas: SVGSVGElement;
  readonly width: number;
  readonly height: number;
  readonly box: Box;

  constructor(options: FrameOptions) {
    const { width, height } = options;
    this.box = options.box;
    this.width = width - MARGIN.left - MARGIN.right;
    this.height = height - MARGIN.top - MARGIN.bottom;
    const size = { width: this.width, height: this.height };
    this.canvas = svg('svg', size);
    const viewBox = `${-MARGIN.left} ${-MARGIN.top} ${width} ${height}`;
    this.element = svg(
      'svg',
      { class: 'plot', viewBox, role: 'img', 'aria-label': options.description },
      ...this.drawAxes(options),
      svg('rect', { class: 'frame', ...size }),
      this.canvas,
    );
  }

  toPixels([x, y]: Point): Point {
    const { low, high } = this.box;
    return [
      (this.width * (x - low[0])) / (high[0] - low[0]),
      (this.height * (high[1] - y)) / (high[1] - low[1]),
    ];
  }

  /** One path through each list of points. */
  lines(className: string, ...lists: Point[][]): SVGPathElement {
    const place = (point: Point) =>
      this.toPixels(point)
        .map((value) => value.toFixed(1))
        .join();
    const d = lists.map((points) => (points.length > 0 ? `M${points.map(place).join('L')}` : '')).join('');
    return svg('path', { class: className, d });
  }

  dot(className: string, point: Point, radius: number): SVGCircleElement {
    const [cx, cy] = this.toPixels(point);
    return svg('circle', { class: className, cx, cy, r: radius });
  }

  /** Text that starts or ends at a point, whichever keeps it inside. */
  label(text: string, point: Point, gap: number): SVGTextElement {
    const [x, y] = this.toPixels(point);
    const onLeft = x < this.width / 2;
    const place = { x: onLeft ? x + gap : x - gap, y: Math.min(Math.max(y - gap, 14), this.height - 6) };
    return svg('text', { class: 'label', ...place, 'text-anchor': onLeft ? 'start' : 'end' }, text);
  }

  private drawAxes({ box: { low, high }, axes, wholeX }: FrameOptions): SVGElement[] {
    const text = (content: string, x: number, y: number, anchor: string) =>
      svg('text', { x, y, 'text-anchor': anchor }, content);
    const xs = ticks(low[0], high[0], this.width / TICK_SPACING.x, wholeX ? 1 : 0);
    const ys = ticks(low[1], high[1], this.height / TICK_SPACING.y);
    return [
      this.lines(
        'grid',
        ...xs.map((x) => [
          [x, low[1]],
          [x, high[1]],
        ]),
        ...ys.map((y) => [
          [low[0], y],
          [high[0], y],
        ]),
      ),
      ...xs.map((x) => text(formatNumber(x), this.toPixels([x, 0])[0], this.height + 16, 'middle')),
      ...ys.map((y) => text(formatNumber(y), -6, this.toPixels([0, y])[1] + 4, 'end')),
      text(axes[0], this.width, this.height + 32, 'end'),
      text(axes[1], 0, -8, 'start'),
    ];
  }
}
