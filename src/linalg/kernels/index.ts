// The kernels own no memory: every pointer is a byte offset into the arena (../arena.ts).
export * from './vector';
export { ldlFactorise } from './ldl-factor';
export { ldlExclude, ldlInclude } from './ldl-modify';
export { ldlFactorisePrecisely, ldlSolvePrecisely } from './ldl-precise';
export { ldlPlan } from './ldl-plan';
export { ldlSolve } from './ldl-solve';
export * from './symmetry';
export * from './compressed';
export * from './dense';
export * from './triangle';
export * from './decimal';
export * from './intervals';
export * from './box';
export * from './panel';
export * from './outer';
export {
  addDotCompensated,
  addProductCompensated,
  addScaledCompensated,
  roundCompensated,
} from './compensated';
export { eliminateSome, graphLength, loadGraph } from './minimum-degree';
export { growTree } from './elimination-tree';
export { groupColumns, listRows, measureSupernodes } from './supernodes';
export * from './triplets';
