// Whole numbers and "at most K": what they add to a request and to its answer.
import { Type } from '@sinclair/typebox';
import { Indices } from './bulk.js';
import { Omissible } from './spellings.js';

export const integerFields = {
  integers: Type.Optional(Indices('The variables that must be whole, by their indices from 0.')),
  maxNonzeros: Omissible(
    Type.Integer({ minimum: 0 }),
    'At most this many variables are nonzero. The others come back as exactly 0.',
  ),
};

export const integerOptions = {
  gap: Type.Optional(
    Type.Number({
      minimum: 0,
      maximum: 1,
      description:
        'With integers or maxNonzeros: the share of the objective by which an optimal answer may miss its ' +
        'bound. The default is 1e-6.',
    }),
  ),
  maxNodes: Type.Optional(
    Type.Integer({ minimum: 0, description: 'With integers or maxNonzeros: the most nodes to search.' }),
  ),
};

export const boundField = {
  bound: Type.Optional(
    Type.Number({ description: 'With integers or maxNonzeros: no choice has a better objective.' }),
  ),
};

export const nodesField = {
  nodes: Type.Optional(Type.Integer({ description: 'With integers or maxNonzeros: the nodes searched.' })),
};
