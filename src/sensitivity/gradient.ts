// `gradientOf`, by the adjoint of system (2). With Dλ − A_Iᵀμ = w and A_I λ = 0 on the optimal face,
//
//     d(wᵀx) = −λᵀ(dD x + dc − dAᵀu) − μᵀ(db − dA x),
//
// and the rows of each term's M are rows like those of A, with y for b.
import type { ProblemFields } from '../../schemas/problem.js';
import type { Gradient, TermGradient } from '../../schemas/sensitivity.js';
import type { Term as TermFields } from '../../schemas/terms.js';
import { f64, type F64, part } from '../linalg/arena.js';
import type { Matrix } from '../linalg/matrix.js';
import { multiply } from '../linalg/products.js';
import { copyScaled, normInf } from '../linalg/vector.js';
import { HIGH, isEquality, LOW } from '../model/problem.js';
import { eachRow, type Form } from '../terms/index.js';
import type { OptimalFace, Response } from './optimal-face.js';
import type { StatedPoint } from './optimum.js';
import { likeMatrix, likeVector, sentOnly } from './shapes.js';
import { ONE_SIDED, SETTLED_RATES } from './tolerances.js';

export function solveAdjoint(on: OptimalFace, weights: F64): Response {
  const { c, m } = on.rates;
  const cost = on.scaled.units?.cost ?? 1;
  for (let j = 0; j < weights.length; j++) c[j] = (-cost * weights[j]) / on.factorOf(m + j);
  return on.respond(SETTLED_RATES);
}

/** The tight constraints that hold nothing back, yet change the adjoint: on leaving one, wᵀx has another slope. */
export function kinksOf(on: OptimalFace): number[] {
  const [{ du }, { force }] = [on.tangent, on];
  const kinks: number[] = [];
  for (let k = 0; k < du.length; k++)
    if (on.isWeak(k) && Math.abs(du[k]) * on.norms[k] > ONE_SIDED * force) kinks.push(k);
  return kinks;
}

/** The derivatives, once the face has solved the adjoint. */
export class Derivatives {
  private readonly lambda: F64;
  /** In the plain problem's numbering. */
  private readonly mu: F64;

  constructor(
    private readonly point: StatedPoint,
    private readonly on: OptimalFace,
    private readonly form: Form | undefined,
  ) {
    this.lambda = part(on.scaled.toCaller(on.tangent.dx), 0, point.problem.n);
    this.mu = on.scaled.multipliersToCaller(on.tangent.du);
  }

  get isFinite(): boolean {
    return Number.isFinite(normInf(this.lambda) + normInf(this.mu));
  }

  of(sent: ProblemFields): Gradient {
    const { lambda, mu, point } = this;
    const { x, u, model } = point;
    const { n, m, inequalities, sense } = point.problem;
    const [p, q] = [f64(n), f64(n)];
    copyScaled(p, -sense / 2, x);
    copyScaled(q, -sense / 2, lambda);
    const rows = (from: number, to: number) => ({ p: part(u, from, to), lambda, q: part(mu, from, to), x });
    return sentOnly({
      D: likeMatrix(sent.D, { p, lambda, q, x }),
      c: likeVector(sent.c, n, (j) => -sense * lambda[j]),
      constant: sent.constant === undefined ? undefined : 0,
      A: likeMatrix(sent.A, rows(0, inequalities)),
      b: likeVector(sent.b, inequalities, (i) => this.ofLimit(i, i, LOW)),
      bUpper: likeVector(sent.bUpper, inequalities, (i) => this.ofLimit(i, i, HIGH)),
      Aeq: likeMatrix(sent.Aeq, rows(inequalities, m)),
      beq: likeVector(sent.beq, m - inequalities, (i) => -mu[inequalities + i]),
      lower: likeVector(sent.lower, n, (j) => this.ofLimit(m + j, this.on.rates.m + j, LOW)),
      upper: likeVector(sent.upper, n, (j) => this.ofLimit(m + j, this.on.rates.m + j, HIGH)),
      ...(this.form && {
        squares: this.ofTerms(sent.squares, 1 + model.absolutes.length, this.form),
        absolutes: this.ofTerms(sent.absolutes, 1, this.form),
        soft: model.soft && this.ofSoft(sent.soft!),
      }),
    });
  }

  /** Constraint k is `plain` in the plain problem. Of two equal limits, the one that presses takes it all. */
  private ofLimit(k: number, plain: number, side: number): number {
    const { problem, u } = this.point;
    const held = isEquality(problem, k) ? Math.sign(u[k]) || LOW : this.on.point.sides[plain];
    return held === side ? -this.mu[plain] : 0;
  }

  private imageUnder(M: Matrix): F64 {
    const image = f64(M.rows);
    multiply(image, M, this.lambda);
    return image;
  }

  private ofSoft(sent: NonNullable<ProblemFields['soft']>): Gradient['soft'] {
    const { A, inequalities } = this.point.problem;
    const [image, [misses]] = [this.imageUnder(A), this.point.misses];
    return sentOnly({
      linear: likeVector(sent.linear, inequalities, (i) => image[i] * Math.sign(misses[i])),
      quadratic: likeVector(sent.quadratic, inequalities, (i) => image[i] * misses[i]),
    });
  }

  /** `first` is the first one's place among the penalties. */
  private ofTerms(sent: ProblemFields['squares'], first: number, form: Form): Gradient['squares'] {
    if (!sent) return undefined;
    const ofEach = (fields: TermFields, k: number) => this.ofTerm(fields, first + k, form);
    return Array.isArray(sent) ? sent.map(ofEach) : ofEach(sent, 0);
  }

  private ofTerm(sent: TermFields, penalty: number, { layout }: Form): TermGradient {
    const { lambda, point } = this;
    const { absolutes, squares } = point.model;
    const isSquare = penalty > absolutes.length;
    const { M, weights } = isSquare ? squares[penalty - 1 - absolutes.length] : absolutes[penalty - 1];
    const [image, misses, q] = [this.imageUnder(M), point.misses[penalty], f64(M.rows)];
    // Squares that went into D have no rows, and so no adjoint multipliers of their own.
    if (isSquare) for (let i = 0; i < M.rows; i++) q[i] = -weights[i] * image[i];
    eachRow(layout, (k, i, row) => k === penalty && (q[i] = this.mu[row]));
    return sentOnly({
      M: likeMatrix(sent.M, { p: point.multipliers[penalty], lambda, q, x: point.x }),
      y: likeVector(sent.y, M.rows, (i) => -q[i]),
      weights: likeVector(
        sent.weights,
        M.rows,
        (i) => image[i] * (isSquare ? misses[i] : Math.sign(misses[i])),
      ),
    });
  }
}
