// The manual's pages, and the examples in them.
import { readdirSync, readFileSync } from 'node:fs';
import { ROOT } from './service.js';

export const PAGES = [
  'README.md',
  'examples/README.md',
  ...readdirSync(`${ROOT}/docs`)
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];

export const readPage = (page) => readFileSync(`${ROOT}/${page}`, 'utf8');

const FENCED = /^```(\w*)\n(.*?)^```$/gms;
const ONLY_COMMENTS = /^\s*(<!--.*?-->\s*)*$/;

/** A page's fenced blocks. JSON straight after a shell block is not a block, but that one's `shown` answer. */
export function blocksOf(text) {
  const blocks = [];
  let end = 0;
  for (const { 0: whole, 1: language, 2: code, index } of text.matchAll(FENCED)) {
    const last = blocks.at(-1);
    const isAnswer =
      language === 'json' && last?.language === 'sh' && ONLY_COMMENTS.test(text.slice(end, index));
    if (isAnswer) last.shown = JSON.parse(code);
    else blocks.push({ language, code, line: text.slice(0, index).split('\n').length });
    end = index + whole.length;
  }
  return blocks;
}

/** A command goes on past the end of a line inside quotes, or after a backslash. */
export const commandsOf = (script) =>
  script.match(/(?:#.*|'[^']*'|"[^"]*"|\\\n|.)+/g).filter((command) => !command.startsWith('#'));

const prose = (text) => text.replace(FENCED, '');

export const linksOf = (text) =>
  [...prose(text).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => link);

/** As GitHub makes them. */
export const anchorsOf = (text) =>
  [...prose(text).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
