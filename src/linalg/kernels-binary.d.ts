/** The compiled kernels. The build writes this module: see embed-kernels.js. */
export const KERNELS_BASE64: string;
