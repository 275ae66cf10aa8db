import type { Action } from './call.js';

export interface Example {
  file: string;
  title: string;
  about: string;
  action: Action;
}

const example = (file: string, action: Action, title: string, about: string): Example => ({
  file,
  title,
  about,
  action,
});

export const EXAMPLES = [
  example(
    'walk.json',
    'solve',
    'A walk in two variables',
    'Step through the walk across the blue feasible set. The curves are contours of the objective.',
  ),
  example('portfolio.json', 'solve', 'Portfolio', 'The least risky mix of six assets that returns 6.6%.'),
  example(
    'least-squares.json',
    'solve',
    'Constrained least squares',
    'The rising curve nearest to seven measured responses.',
  ),
  example('control.json', 'solve', 'Control', 'The least effort that moves a cart 11 m in 6 s and stops it.'),
  example(
    'dispatch.qps',
    'solve',
    'Power dispatch, as a QPS file',
    'Three plants meet demand under a cap on emissions.',
  ),
  example(
    'blend.lp',
    'solve',
    'A model typed by name',
    'The cheapest feed with enough protein, in LP format.',
  ),
  example(
    'infeasible.json',
    'solve',
    'Infeasible',
    'Orders that a workshop cannot fill. Each red line rules out the side that it shades.',
  ),
  example('unbounded.json', 'solve', 'Unbounded', 'A valley that descends for ever.'),
  example(
    'degenerate-corner.json',
    'check',
    'A degenerate corner',
    'Three constraints meet where two would do.',
  ),
  example('pyramid.json', 'check', 'A pyramid', 'No side is redundant, yet four meet at the apex.'),
  example(
    'frontier.json',
    'path',
    'Efficient frontier',
    'The best portfolio for every return t from 4% to 10%.',
  ),
  example(
    'monotone-fit.json',
    'solve',
    'A monotone fit',
    'A quadratic over calendar years that may not fall.',
  ),
  example('lasso.json', 'path', 'A lasso path', 'Three coefficients, for every weight t on their sizes.'),
  example(
    'factor-model.json',
    'solve',
    'A factor model',
    'Four assets with two risk factors and trading costs.',
  ),
  example(
    'volatility-cap.json',
    'path',
    "A factor model's frontier",
    'The best mix for every weight t on return.',
  ),
  example(
    'soft-control.json',
    'solve',
    'Soft control',
    'A tank that cannot get back under its limit at once.',
  ),
  example('scenarios.json', 'solve', 'A batch of scenarios', 'One portfolio under five sets of demands.'),
  example(
    'holdings.json',
    'solve',
    'At most three holdings',
    'The least risky mix of three of the six assets.',
  ),
];
