// The kernels that know of optimisation. They are compiled into one module with those of ../../linalg/kernels.
export * from './barriers';
export * from './kkt';
export * from './relax';
export * from './scaling';
