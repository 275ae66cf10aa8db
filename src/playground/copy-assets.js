// The build step that puts the page's static files and the examples beside its compiled scripts.
import { cpSync } from 'node:fs';

const here = (path) => new URL(path, import.meta.url);

cpSync(here('static'), here('../../dist/src/playground'), { recursive: true });
cpSync(here('../../examples'), here('../../dist/src/playground/examples'), { recursive: true });
