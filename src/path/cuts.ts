// The values of t that have an optimum form one interval. A proof that there is none at one t is linear in t,
// so it cuts off a whole side.
import type { Gap } from '../../schemas/path.js';
import type { ConstraintSet } from '../../schemas/shapes.js';
import { scoped } from '../linalg/arena.js';
import { limitAt } from '../model/problem.js';
import { type SolveResult, toCertificate } from '../solver/index.js';
import { cleanSum, type Family } from './family.js';

type Reason = Gap extends infer Each ? (Each extends Gap ? Omit<Each, 'from' | 'to'> : never) : never;

/** There is no optimum wherever value + t × slope > 0. `size` sums the terms of the value. */
export interface Cut {
  reason: Reason;
  value: number;
  slope: number;
  size: number;
}

export const edgeOf = ({ value, slope }: Cut): number => -value / slope + 0;

/** The cut that a certificate makes: by the sum of its limits, or by the fall of Q along its ray. */
export function cutOf(family: Family, result: SolveResult | undefined): Cut | undefined {
  const { base, rates } = family;
  const sums = { value: 0, slope: 0, size: 0 };
  const add = (weight: number, value: number, rate: number): void => {
    if (weight === 0) return;
    sums.value = cleanSum(sums.value, weight * value);
    sums.slope = cleanSum(sums.slope, weight * rate);
    sums.size += Math.abs(weight * value);
  };
  if (result?.status === 'infeasible') {
    result.weights.forEach((u, k) => add(u, limitAt(base, k, Math.sign(u)), limitAt(rates, k, Math.sign(u))));
    // Limits that met where the certificate was found are apart in the rest of the gap.
    const certificate = scoped(() => toCertificate(family.outline(0), result));
    return { reason: { status: 'infeasible', certificate }, ...sums };
  }
  if (result?.status !== 'unbounded') return undefined;
  const { status, direction } = result;
  direction.forEach((d, j) => add(-d, base.c[j], rates.c[j]));
  return { reason: { status, certificate: { direction } }, ...sums };
}

/** Of the constraints whose two limits cross, those that do so last as t rises from −∞, and first after that. */
export function crossings({ base, rates }: Family): Cut[] {
  const nearest = new Map<number, { k: number; edge: number }>();
  for (let k = 0; k < base.low.length; k++) {
    const slope = rates.low[k] - rates.high[k];
    const edge = (base.high[k] - base.low[k]) / slope;
    if (!Number.isFinite(edge)) continue;
    const sign = Math.sign(slope);
    if (sign * edge < sign * (nearest.get(sign)?.edge ?? sign * Infinity)) nearest.set(sign, { k, edge });
  }
  return [...nearest].map(([sign, { k, edge }]) => {
    const row = k < base.m ? [k] : [];
    const variable = k < base.m ? [] : [k - base.m];
    const crossed: ConstraintSet = {
      rows: row,
      rowsUpper: [...row],
      equalities: [],
      lower: variable,
      upper: [...variable],
    };
    return {
      reason: { status: 'infeasible', crossed },
      value: -sign * edge,
      slope: sign,
      size: Math.abs(edge),
    };
  });
}
