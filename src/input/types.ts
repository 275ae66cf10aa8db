// The library's requests: the JSON shapes, widened to what a program has at hand.
import type { AbstractMatrix } from 'ml-matrix';
import type { PathDirection } from '../../schemas/path.js';
import type { ConstraintSet } from '../../schemas/shapes.js';
import type { SolveRequest } from '../../schemas/solve.js';
import type { OptimumMultipliers } from '../../schemas/terms.js';

type TypedArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array;
type Numbers = readonly number[] | TypedArray;
type Limit = number | null | 'inf' | '-inf' | 'Infinity' | '-Infinity';

type Listed = Numbers | { float64: string } | { int32: string };

export type VectorInput = Listed | readonly Numbers[] | AbstractMatrix;
export type LimitsInput = VectorInput | readonly Limit[] | readonly (readonly Limit[])[];
export type MatrixInput =
  | readonly Numbers[]
  | AbstractMatrix
  | { shape: readonly number[]; float64: string }
  | { shape: readonly number[]; rows: Listed; cols: Listed; values: Listed; symmetric?: boolean };

type PerRow = VectorInput | number | null;
type OneOrMany<Each> = Each | readonly Each[] | null;

export interface TermInput {
  M?: MatrixInput | null;
  y?: PerRow;
  weights?: PerRow;
}

export interface ProblemInput extends Pick<SolveRequest, 'constant' | 'sense'> {
  D?: MatrixInput | null;
  c?: VectorInput | null;
  A?: MatrixInput | null;
  b?: LimitsInput | null;
  bUpper?: LimitsInput | null;
  Aeq?: MatrixInput | null;
  beq?: VectorInput | null;
  lower?: LimitsInput | Limit;
  upper?: LimitsInput | Limit;
  squares?: OneOrMany<TermInput>;
  absolutes?: OneOrMany<TermInput>;
  soft?: { [Key in 'linear' | 'quadratic']?: PerRow | readonly (number | null)[] } | null;
  names?: { variables?: readonly string[]; rows?: readonly string[]; equalities?: readonly string[] } | null;
}

export interface SolveInput extends ProblemInput, Pick<SolveRequest, 'options' | 'maxNonzeros'> {
  integers?: Numbers | null;
  gradientOf?: VectorInput | null;
  start?: {
    x?: VectorInput | null;
    activeSet?: { [Key in keyof ConstraintSet]?: Listed } | null;
    multipliers?: { [Key in keyof OptimumMultipliers]?: VectorInput | null } | null;
  } | null;
}

export interface BatchInput extends SolveInput {
  cases: readonly SolveInput[];
}

export interface PathInput extends Omit<SolveInput, 'gradientOf' | 'integers' | 'maxNonzeros'> {
  direction: {
    [Key in Exclude<keyof PathDirection, 'squares' | 'absolutes'>]?:
      VectorInput | null | (Key extends 'lower' | 'upper' ? number : never);
  } & { squares?: OneOrMany<Pick<TermInput, 'y'>>; absolutes?: OneOrMany<Omit<TermInput, 'M'>> };
  range: readonly number[];
}
