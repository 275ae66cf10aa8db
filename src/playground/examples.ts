import type { Action, Extras } from './call.js';

export interface Example {
  file: string;
  title: string;
  about: string;
  action: Action;
  /** The box that picking it ticks. */
  shows?: keyof Extras;
}

const solving = (file: string, title: string, about: string, shows?: keyof Extras): Example => ({
  file,
  title,
  about,
  action: 'solve',
  shows,
});
const checking = (file: string, title: string, about: string): Example => ({
  file,
  title,
  about,
  action: 'check',
});

export const EXAMPLES = [
  solving(
    'walk.json',
    'A walk in two variables',
    'Step through the walk across the blue feasible set. The curves are contours of the objective.',
    'walk',
  ),
  solving(
    'blend.lp',
    'A model typed by name',
    'The cheapest feed with enough protein, in LP format. Each price holds over its range.',
    'report',
  ),
  solving('portfolio.json', 'Portfolio', 'The least risky mix of six assets that returns 6.6%.', 'walk'),
  solving('frontier.json', 'Efficient frontier', 'The best portfolio for every return t from 4% to 10%.'),
  solving('scenarios.json', 'A batch of scenarios', 'One portfolio under five sets of demands.'),
  solving(
    'least-squares.json',
    'Constrained least squares',
    'The rising curve nearest to seven measured responses.',
  ),
  solving(
    'levels.json',
    'Levels in a noisy signal',
    'Least squares with a cost on each change. Try other weights.',
  ),
  solving(
    'fair-split.json',
    'A search over integers',
    'Pick from 38 lots, each at a cost, to get near half of each of six goods.',
  ),
  solving('holdings.json', 'At most three holdings', 'The least risky mix of three of the six assets.'),
  solving('monotone-fit.json', 'A monotone fit', 'A quadratic over calendar years that may not fall.'),
  solving('lasso.json', 'A lasso path', 'Three coefficients, for every weight t on their sizes.'),
  solving('factor-model.json', 'A factor model', 'Four assets with two risk factors and trading costs.'),
  solving('volatility-cap.json', "A factor model's frontier", 'The best mix for every weight t on return.'),
  solving('soft-control.json', 'Soft control', 'A tank that cannot get back under its limit at once.'),
  solving('control.json', 'Control', 'The least effort that moves a cart 11 m in 6 s and stops it.', 'walk'),
  solving(
    'dispatch.qps',
    'Power dispatch, as a QPS file',
    'Three plants meet demand under a cap on emissions.',
    'walk',
  ),
  solving(
    'infeasible.json',
    'Infeasible',
    'Orders that a workshop cannot fill. Each red line rules out the side that it shades.',
    'walk',
  ),
  solving('unbounded.json', 'Unbounded', 'A valley that descends for ever.', 'walk'),
  checking('degenerate-corner.json', 'A degenerate corner', 'Three constraints meet where two would do.'),
  checking('pyramid.json', 'A pyramid', 'No side is redundant, yet four meet at the apex.'),
];
