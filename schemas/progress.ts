// What a caller hears of long work: the library's `onProgress`, and the lines before the answer in a stream.
import { type Static, Type } from '@sinclair/typebox';

const Figure = (description: string) => Type.Optional(Type.Number({ description }));
const Count = (description: string) => Type.Optional(Type.Integer({ description }));

export const Progress = Type.Object(
  {
    timeMs: Type.Number({ description: 'Milliseconds since the work began.' }),
    iterations: Type.Integer({ description: 'Steps taken so far.' }),
    case: Count('In a batch: the case in hand, from 0.'),
    residuals: Type.Optional(
      Type.Object(
        { primal: Type.Number(), dual: Type.Number(), gap: Type.Number() },
        { description: "Those of the last interior-point step, in the solver's own units." },
      ),
    ),
    nodes: Count('With integers or maxNonzeros: the nodes searched.'),
    objective: Figure('The objective of the best choice so far.'),
    bound: Figure('No choice has a better objective.'),
    gap: Figure('The distance between those two, as a share of the objective.'),
    t: Figure('On a path: the parameter that has been reached.'),
    verticesVisited: Count('In a check: the vertices examined.'),
  },
  { description: 'How far the work has come. A figure that is not known yet is left out.' },
);
export type Progress = Static<typeof Progress>;

export const ProgressLine = Type.Object(
  { progress: Progress },
  { description: 'Sent a few times a second, before the last line: the answer, or an error.' },
);
