// The kernels own no memory: every pointer is a byte offset into the arena (../arena.ts).
export * from './vector';
