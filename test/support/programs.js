import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Resolves to what the program printed. It gets none of the loaders that tap gives this process. */
export async function run([program, ...words], cwd) {
  const env = { ...process.env, NODE_OPTIONS: '' };
  try {
    return (await promisify(execFile)(program, words, { cwd, env, maxBuffer: 2 ** 26 })).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout?.slice(-2000)}`, { cause: error });
  }
}

/** An empty folder outside the checkout, where nothing resolves to the project's own node_modules. */
export function outsideFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), 'facewalk-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
