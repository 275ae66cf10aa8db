import { readdirSync, readFileSync } from 'node:fs';
import { parseBody } from '#src/formats/body.js';
import { scoped } from '#src/linalg/arena.js';

export const modelFilesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => /\.(qps|mps|sif)(\.gz)?$/i.test(name))
    .sort();

/** The file as a plain request: the parser's own arrays last only as long as its scope. */
export function readModelFile(path) {
  const plain = (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value);
  return scoped(() =>
    JSON.parse(JSON.stringify(parseBody(readFileSync(path), { maxBytes: 2 ** 30 }), plain)),
  );
}
