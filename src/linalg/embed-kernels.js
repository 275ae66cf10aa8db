// The build step that turns the compiled kernels into a JavaScript module. A bundler then carries them along
// with no configuration, and no file has to be read or fetched, so the library loads synchronously anywhere.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';

const built = (name) => new URL(`../../dist/src/linalg/${name}`, import.meta.url);

const base64 = readFileSync(built('kernels.wasm'), 'base64');
writeFileSync(built('kernels-binary.js'), `export const KERNELS_BASE64 = '${base64}';\n`);
rmSync(built('kernels.wasm'));
