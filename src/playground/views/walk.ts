// Steps through a trace, saying why each step was taken.
import type { TraceStep } from '../../../schemas/solve.js';
import { type Child, html, svg } from '../dom.js';
import { formatNumber } from '../format.js';
import { includes, membersOf, type Names, weightOf } from '../names.js';
import { lineChart } from '../plots/chart.js';
import type { Point } from '../plots/frame.js';
import { between } from '../plots/geometry.js';
import type { Plane } from '../plots/plane.js';
import { type Context, listMembers, listSet } from './parts.js';

/** A trace, with what is needed to tell its story. */
export interface Walk {
  trace: TraceStep[];
  /** The first feasible point, where it is known: a trace has only the points after each move. */
  start?: Point;
  endsInRay: boolean;
}

function whyBlocked({ face, step }: TraceStep, next: TraceStep | undefined, names: Names): string {
  const joined = membersOf(next?.face).filter((member) => !includes(face, member));
  const obstacle = listMembers(joined, names) || 'a constraint';
  return step > 0
    ? `leads out of the feasible set, so stop at ${obstacle} (t = ${formatNumber(step, 3)}).`
    : `is barred at once by ${obstacle}, which joins the face.`;
}

function whySuitable({ dropped, multipliers }: TraceStep, names: Names): string {
  const [member] = membersOf(dropped);
  if (!member || !multipliers) return 'and no multiplier has the wrong sign: it is optimal.';
  const value = formatNumber(weightOf(multipliers, member), 3);
  return `but the multiplier of ${listSet(dropped, names)} has the wrong sign (${value}), so it leaves the face.`;
}

function explain({ trace, endsInRay }: Walk, step: number, names: Names): string {
  if (step === 0)
    return 'Start from this feasible point. The constraints that are tight here make the first face.';
  const record = trace[step - 1];
  const face = listSet(record.face, names);
  const where = face ? `on ${face}` : 'with no constraint held';
  if (record.suitable) return `The best point ${where} is feasible, ${whySuitable(record, names)}`;
  if (endsInRay && step === trace.length) return `The objective improves ${where}, and nothing stops it.`;
  return `Improving the objective ${where} ${whyBlocked(record, trace[step], names)}`;
}

/** Controls that open on the last step. Step 0 is the start. */
function stepper(walk: Walk, names: Names, draw: (step: number) => void): Child[] {
  const [first, last] = [walk.start ? 0 : 1, walk.trace.length];
  const slider = html('input', { type: 'range', min: first, max: last, value: last, 'aria-label': 'Step' });
  const count = html('span', { class: 'note' });
  const why = html('p', { class: 'why', 'aria-live': 'polite' });
  const show = () => {
    const step = slider.valueAsNumber;
    count.textContent = `Step ${step} of ${last}`;
    why.textContent = explain(walk, step, names);
    draw(step);
  };
  const button = (label: string, by: number) => {
    const element = html('button', {}, label);
    element.addEventListener('click', () => {
      slider.valueAsNumber += by;
      show();
    });
    return element;
  };
  slider.addEventListener('input', show);
  show();
  return [html('div', { class: 'row' }, button('Back', -1), slider, button('Next', 1), count), why];
}

/** The walk up to a step, the face that it solved, and the point that it aimed for. */
function walkMarks(plane: Plane, { trace, start }: Walk, step: number): Child[] {
  const { frame } = plane;
  const visited = [...(start ? [start] : []), ...trace.slice(0, step).map(({ x }) => x)];
  const [here, from] = [visited[visited.length - 1], visited.at(-2)];
  const record = trace[Math.max(step - 1, 0)];
  // Only a definite D gives every face a best point.
  const cutShort = plane.problem.definite && !record.suitable && record.step > 0;
  const aim = cutShort && from && between(from, here, 1 / record.step);
  return [
    plane.edges('face', record.face),
    plane.contourThrough(here),
    aim && frame.lines('aim', [here, aim]),
    aim && frame.dot('aim', aim, 4),
    frame.lines('walk', visited),
    ...visited.map((x) => frame.dot('', x, 3.5)),
    frame.dot('current', here, 5.5),
  ];
}

/** `ending` is drawn with the last step. */
export function walkInPlane(plane: Plane, walk: Walk, ending: Child[], names: Names): Child[] {
  if (walk.trace.length === 0) return [];
  return stepper(walk, names, (step) =>
    plane.mark(...walkMarks(plane, walk, step), ...(step === walk.trace.length ? ending : [])),
  );
}

export function objectiveByStep(walk: Walk, { names, width }: Context): Child[] {
  const { trace } = walk;
  if (trace.length === 0) return [];
  const heading = html('h2', {}, 'The walk');
  if (trace.length === 1) return [heading, html('p', {}, `One step. ${explain(walk, 1, names)}`)];
  const points = trace.map(({ objective }, k) => [k + 1, objective]);
  const description = 'The objective after each step';
  const chart = lineChart([{ name: 'objective', points }], {
    width,
    height: 220,
    description,
    axes: ['step', 'objective'],
    wholeX: true,
  });
  const cursor = chart.canvas.appendChild(svg('g'));
  const controls = stepper(walk, names, (step) =>
    cursor.replaceChildren(chart.dot('current', points[step - 1], 5)),
  );
  return [heading, chart.element, ...controls];
}
