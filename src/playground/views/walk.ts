// Steps through a trace, saying why each step was taken.
import type { SolveAnswer, TraceStep } from '../../../schemas/solve.js';
import { type Child, html, svg } from '../dom.js';
import { formatList, formatNumber } from '../format.js';
import { includes, membersOf, type Names, weightOf } from '../names.js';
import { lineChart } from '../plots/chart.js';
import type { Point } from '../plots/frame.js';
import { between } from '../plots/geometry.js';
import type { Plane } from '../plots/plane.js';
import { type Context, listSet } from './parts.js';

function whyBlocked({ face, step }: TraceStep, next: TraceStep | undefined, names: Names): string {
  const joined = membersOf(next?.face).filter((member) => !includes(face, member));
  const obstacle = formatList(joined.map((member) => `“${names.constraint(member)}”`)) || 'a constraint';
  return step > 0
    ? `is not a plan. Move towards it (t = ${formatNumber(step, 3)}) until stopped by ${obstacle}.`
    : `is not a plan, and the way there is barred at once by ${obstacle}.`;
}

function whySuitable({ dropped, multipliers }: TraceStep, names: Names): string {
  const members = membersOf(dropped);
  if (members.length === 0) return 'is a plan, and no multiplier has the wrong sign: it is optimal.';
  const values = multipliers
    ? ` (${formatList(members.map((member) => formatNumber(weightOf(multipliers, member), 3)))})`
    : '';
  return `is a plan, but the multiplier of ${listSet(dropped, names)} has the wrong sign${values}: leave that constraint.`;
}

function explain(trace: TraceStep[], step: number, names: Names): string {
  if (step === 0) return 'Start from this plan. The constraints that are tight here make the first face.';
  const record = trace[step - 1];
  const face = listSet(record.face, names);
  const why = record.suitable ? whySuitable(record, names) : whyBlocked(record, trace[step], names);
  return `The best point ${face ? `on ${face}` : 'with no constraint held'} ${why}`;
}

/** Controls for steps `first` to the last, where step 0 is the start. They open on the last. */
function stepper(trace: TraceStep[], first: number, names: Names, draw: (step: number) => void): Child[] {
  const last = trace.length;
  const slider = html('input', { type: 'range', min: first, max: last, value: last, 'aria-label': 'Step' });
  const count = html('span', { class: 'note' });
  const why = html('p', { class: 'why', 'aria-live': 'polite' });
  const show = () => {
    const step = slider.valueAsNumber;
    count.textContent = `Step ${step} of ${last}`;
    why.textContent = explain(trace, step, names);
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
function walkMarks(plane: Plane, trace: TraceStep[], start: Point | undefined, step: number): Child[] {
  const { frame } = plane;
  const visited = [...(start ? [start] : []), ...trace.slice(0, step).map(({ x }) => x)];
  const [here, from] = [visited[visited.length - 1], visited.at(-2)];
  const record = trace[Math.max(step - 1, 0)];
  const aim = from && !record.suitable && record.step > 0 && between(from, here, 1 / record.step);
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
export function walkInPlane(
  plane: Plane,
  trace: TraceStep[],
  start: Point | undefined,
  ending: Child[],
  names: Names,
): Child[] {
  return stepper(trace, start ? 0 : 1, names, (step) =>
    plane.mark(...walkMarks(plane, trace, start, step), ...(step === trace.length ? ending : [])),
  );
}

export function objectiveByStep({ trace = [] }: SolveAnswer, { names, width }: Context): Child[] {
  if (trace.length === 0) return [];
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
  const controls = stepper(trace, 1, names, (step) =>
    cursor.replaceChildren(chart.dot('current', points[step - 1], 5)),
  );
  return [html('h2', {}, 'The walk'), chart.element, ...controls];
}
