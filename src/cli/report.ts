// An answer as tables, for a person.
import type { BatchAnswer } from '../../schemas/batch.js';
import type { RowReport, VariableReport } from '../../schemas/sensitivity.js';
import type { SolveAnswer } from '../../schemas/solve.js';
import type { Write } from '../formats/json/write.js';
import { printable } from '../input/wording.js';
import { rounded } from '../messages/phrases.js';

/** A longer name is cut in the middle, as names of one family differ at either end. */
const NAME_LENGTH = 60;
const DIGITS = 7;

/** A heading, and what each record shows under it. */
type Column<Entry> = [heading: string, cell: (entry: Entry) => string];

const figure = (value: number | null): string => (value === null ? '' : rounded(value, DIGITS));

function nameOf(name: string): string {
  const half = NAME_LENGTH / 2;
  return printable(name.length > NAME_LENGTH ? `${name.slice(0, half)}…${name.slice(1 - half)}` : name);
}

const endOf = (range: (number | null)[] | undefined, k: number): string =>
  range === undefined ? '?' : figure(range[k]) || ['-inf', 'inf'][k];

const VARIABLES: Column<VariableReport>[] = [
  ['Value', ({ value }) => figure(value)],
  ['At', ({ at }) => at ?? ''],
  ['Reduced cost', ({ multiplier }) => figure(multiplier)],
  ['Cost from', ({ costRange }) => endOf(costRange, 0)],
  ['to', ({ costRange }) => endOf(costRange, 1)],
];
const PRICES: Column<RowReport>[] = [
  ['Shadow price', ({ multiplier }) => figure(multiplier)],
  ['Limit from', ({ limitRange }) => endOf(limitRange, 0)],
  ['to', ({ limitRange }) => endOf(limitRange, 1)],
];
const [VALUE, AT] = VARIABLES;
const ROWS: Column<RowReport>[] = [VALUE, AT, ['Slack', ({ slack }) => figure(slack)], ...PRICES];

/** Each line is made twice, for the widths and to be written, so that a long table is never held whole. */
function writeTable<Entry extends { name?: string }>(
  [title, unnamed]: [string, (index: number) => string],
  columns: Column<Entry>[],
  entries: Entry[],
  write: Write,
): void {
  if (entries.length === 0) return;
  const headings = [title, ...columns.map(([heading]) => heading)];
  const cellsOf = (entry: Entry, k: number) => [
    nameOf(entry.name || unnamed(k)),
    ...columns.map(([, cell]) => cell(entry)),
  ];
  const widths = headings.map(({ length }) => length);
  entries.forEach((entry, k) =>
    cellsOf(entry, k).forEach(({ length }, c) => (widths[c] = Math.max(widths[c], length))),
  );
  const line = (cells: string[]) =>
    cells.map((cell, c) => (c === 0 ? cell.padEnd(widths[c]) : cell.padStart(widths[c]))).join('  ');
  write(`\n\n${line(headings)}`);
  entries.forEach((entry, k) => write(`\n${line(cellsOf(entry, k))}`));
}

function writeAnswer(answer: SolveAnswer, write: Write): void {
  if (answer.status !== 'optimal') write(`${answer.status}: ${answer.message}`);
  else write(`optimal: the objective is ${rounded(answer.objective, 10)}`);
  if (answer.status === 'optimal' && answer.report) {
    const { variables, rows, equalities } = answer.report;
    writeTable(['Variable', (j) => `x[${j}]`], VARIABLES, variables, write);
    writeTable(['Row', (i) => `row ${i}`], ROWS, rows, write);
    writeTable<RowReport>(['Equality', (i) => `equality ${i}`], [VALUE, ...PRICES], equalities, write);
  }
  for (const { code, message } of answer.diagnostics.warnings) write(`\n\nWarning (${code}): ${message}`);
}

/** `value` is the answer to a solve or a batch. */
export function writeReport(value: unknown, write: Write): void {
  const answer = value as SolveAnswer | BatchAnswer;
  if (!('results' in answer)) return writeAnswer(answer, write);
  answer.results.forEach((result, k) => {
    write(`${k > 0 ? '\n\n' : ''}Case ${k}, `);
    writeAnswer(result, write);
  });
}
