import { html, svg } from '../dom.js';
import { boxAround, Frame, type FrameOptions, type Point } from './frame.js';

export interface Series {
  name: string;
  points: Point[];
  /** The points to mark, if not all. */
  dots?: Point[];
}

/** The number of colours in the style sheet. */
export const TONES = 8;
/** More dots than this would hide the line. */
const MAX_DOTS = 60;

export function lineChart(series: Series[], options: Omit<FrameOptions, 'box'>): Frame {
  const frame = new Frame({
    ...options,
    box: boxAround(
      series.flatMap(({ points }) => points),
      0.05,
    ),
  });
  series.forEach(({ points, dots = points }, k) => {
    const marks = dots.length <= MAX_DOTS ? dots.map((point) => frame.dot('', point, 2.5)) : [];
    frame.canvas.append(svg('g', { class: `series tone-${k % TONES}` }, frame.lines('', points), ...marks));
  });
  return frame;
}

export const legend = (series: Pick<Series, 'name'>[]) =>
  html(
    'ul',
    { class: 'legend' },
    ...series.map(({ name }, k) => html('li', { class: `tone-${k % TONES}` }, name)),
  );
