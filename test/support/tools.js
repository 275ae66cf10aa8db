import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The full path of a program on the PATH, or undefined. */
export function findTool(name) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin'];
  return folders.map((folder) => join(folder, name)).find(isExecutable);
}

/** Options for a tap test that needs these programs: it is skipped without them, except in CI, where it fails. */
export function needs(...names) {
  const absent = names.filter((name) => findTool(name) === undefined).join(' and ');
  if (absent === '') return {};
  if (process.env.CI === 'true') throw new Error(`CI must install ${absent}.`);
  return { skip: `needs ${absent}, which is not installed` };
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
