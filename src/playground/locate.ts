// Finds the part of the editor's text that an error is about.
import type { Refusal } from './send.js';

export type Span = [start: number, end: number];

const TOKEN = /"(?:[^"\\]|\\.)*"|[[\]{},]|[^\s"[\]{},:]+/g;

/** The index of the token after the value that starts at `at`. */
function skipValue(tokens: string[], at: number): number {
  let depth = 0;
  do {
    if (tokens[at] === '[' || tokens[at] === '{') depth++;
    if (tokens[at] === ']' || tokens[at] === '}') depth--;
    at++;
  } while (depth > 0 && at < tokens.length);
  return at;
}

/** Where the member `key` of the array or object at `at` starts, and where its value does. */
function findMember(tokens: string[], at: number, key: string): { start: number; value: number } | undefined {
  const inObject = tokens[at] === '{';
  if (!inObject && tokens[at] !== '[') return undefined;
  for (let index = 0, start = at + 1; start < tokens.length; index++) {
    const value = inObject ? start + 1 : start;
    if (inObject ? tokens[start] === JSON.stringify(key) : String(index) === key) return { start, value };
    const next = skipValue(tokens, value);
    if (tokens[next] !== ',') break;
    start = next + 1;
  }
  return undefined;
}

/** The deepest member on a JSON Pointer's way that the text has. */
function spanOfPointer(text: string, pointer: string): Span | undefined {
  const matches = [...text.matchAll(TOKEN)];
  const tokens = matches.map(([token]) => token);
  let found;
  for (const part of pointer.split('/').slice(1)) {
    const member = findMember(tokens, found?.value ?? 0, part.replaceAll('~1', '/').replaceAll('~0', '~'));
    if (!member) break;
    found = member;
  }
  const last = found && matches[skipValue(tokens, found.value) - 1];
  return found && last && [matches[found.start].index, last.index + last[0].length];
}

function spanOfLine(text: string, line: number): Span | undefined {
  const match = [...text.matchAll(/^.*$/gm)].at(line - 1);
  return match && [match.index, match.index + match[0].length];
}

/** By the error's JSON Pointer or, failing that, by the line that its message names. */
export function locate(text: string, { path, message }: Refusal): Span | undefined {
  const line = /\bline (\d+)/i.exec(message)?.[1];
  return (
    (path ? spanOfPointer(text, path) : undefined) ?? (line ? spanOfLine(text, Number(line)) : undefined)
  );
}
