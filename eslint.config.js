import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** From the bottom up. A layer may import those before it, and none beside or after it. */
const LAYERS = [
  ['linalg'],
  ['model'],
  ['solver', 'input'],
  ['terms'],
  ['integers', 'path', 'nondegeneracy', 'formats', 'messages'],
  ['sensitivity'],
  ['workers'],
  ['http'],
  ['cli'],
];
/** The library's entry point stands between the workers and the layers under them. */
const LIBRARY = 6;

function layerRules(folder, level) {
  const barred = LAYERS.slice(level).flatMap((folders) => folders.filter((other) => other !== folder));
  if (['terms', 'integers', 'path', 'nondegeneracy'].includes(folder)) barred.push('input');
  if (['formats', 'messages'].includes(folder)) barred.push('solver', 'terms');
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...barred, 'playground'].join('|')})/`,
      message: `It is not under src/${folder}.`,
    },
    { regex: '^(\\.\\./)+solver/(?!index)', message: 'Import the solver through solver/index.ts.' },
  ];
  if (level < LIBRARY)
    patterns.push({ regex: '^(\\.\\./)+(index|prepared|answers)\\.js$', message: 'It is above.' });
  return { files: [`src/${folder}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist', '.tap'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    ignores: ['src/*/kernels/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  LAYERS.flatMap((folders, level) => folders.map((folder) => layerRules(folder, level))),
  // AssemblyScript shares TypeScript's syntax but not its types; asc checks those.
  { files: ['src/*/kernels/**/*.ts'], extends: [tseslint.configs.recommended] },
);
