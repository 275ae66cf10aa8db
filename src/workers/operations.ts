// Each entry here is a route, a command and a part of the OpenAPI document.
import { KindGuard, type TObject, type TProperties, type TSchema, Type } from '@sinclair/typebox';
import { BatchAnswer, BatchRequest } from '../../schemas/batch.js';
import { integerFields } from '../../schemas/integers.js';
import { NondegeneracyAnswer, NondegeneracyRequest } from '../../schemas/nondegeneracy.js';
import { PathAnswer, PathRequest } from '../../schemas/path.js';
import { problemFields } from '../../schemas/problem.js';
import { SolveAnswer, SolveRequest } from '../../schemas/solve.js';
import { JSON_FIELDS } from '../formats/query.js';
import { checkNondegeneracy, solve, solveBatch, solvePath } from '../index.js';
import type { Limits } from '../limits.js';

/** What logs, metrics and exit codes need to know of an answer. */
export interface Summary {
  status: string;
  iterations?: number;
}

export interface Operation {
  route: string;
  command: string;
  title: string;
  request: TObject;
  answer: TSchema;
  /** The library's function checks the request. */
  perform(request: unknown, limits: Limits): { answer: object; summary: Summary };
}

const performing =
  <Answer extends object>(
    run: (request: never, limits: Limits) => Answer,
    summarise: (answer: Answer) => Summary,
  ): Operation['perform'] =>
  (request, limits) => {
    const answer = run(request as never, limits);
    return { answer, summary: summarise(answer) };
  };

const statusAndSteps = (answer: { status: string; diagnostics: { iterations: number } }): Summary => ({
  status: answer.status,
  iterations: answer.diagnostics.iterations,
});

/** A batch has the status of its first case that is not optimal. */
const overCases = ({ results }: BatchAnswer): Summary => ({
  status: results.find(({ status }) => status !== 'optimal')?.status ?? 'optimal',
  iterations: results.reduce((sum, { diagnostics }) => sum + diagnostics.iterations, 0),
});

const verdictAndVertices = ({ nondegenerate, independence }: NondegeneracyAnswer): Summary => ({
  status: nondegenerate === null ? 'undetermined' : nondegenerate ? 'nondegenerate' : 'degenerate',
  iterations: independence.verticesVisited,
});

export const OPERATIONS = {
  solve: {
    route: '/solve',
    command: 'solve',
    title: 'Solve a convex quadratic program',
    request: SolveRequest,
    answer: SolveAnswer,
    perform: performing(solve, statusAndSteps),
  },
  checkNondegeneracy: {
    route: '/check-nondegeneracy',
    command: 'check',
    title: 'Decide the nondegeneracy conditions',
    request: NondegeneracyRequest,
    answer: NondegeneracyAnswer,
    perform: performing(checkNondegeneracy, verdictAndVertices),
  },
  solveBatch: {
    route: '/solve-batch',
    command: 'batch',
    title: 'Solve many variations on one problem',
    request: BatchRequest,
    answer: BatchAnswer,
    perform: performing(solveBatch, overCases),
  },
  solvePath: {
    route: '/solve-path',
    command: 'path',
    title: 'Trace the solution as a parameter moves',
    request: PathRequest,
    answer: PathAnswer,
    perform: performing(solvePath, statusAndSteps),
  },
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;

function optionsOf({ request }: Operation): TProperties {
  const { options } = request.properties;
  const forms = KindGuard.IsUnion(options) ? options.anyOf : [options];
  const all = Object.entries(forms.find(KindGuard.IsObject)?.properties ?? {});
  // An option of no particular type is one that the operation ignores.
  return Object.fromEntries(all.filter(([, schema]) => !KindGuard.IsUnknown(schema)));
}

/** The schemas of an operation's query parameters, which are also its form's fields and its command's flags. */
export function parametersOf(operation: Operation): TProperties {
  const { properties } = operation.request;
  const sense = Type.Optional({
    ...problemFields.sense.anyOf[0],
    description: "Overrides the file's sense.",
  });
  const { anyOf, description } = integerFields.maxNonzeros;
  const atMost = 'maxNonzeros' in properties && { maxNonzeros: Type.Optional({ ...anyOf[0], description }) };
  const asJson = JSON_FIELDS.filter((key) => key in properties && !KindGuard.IsUnknown(properties[key])).map(
    (key) => {
      const description = `The request's ${key} as JSON, to go with a model file.`;
      return [key, Type.Optional(Type.String({ description }))] as const;
    },
  );
  return { ...optionsOf(operation), sense, ...atMost, ...Object.fromEntries(asJson) };
}
