import { parseArgs, type ParseArgsConfig } from 'node:util';
import type { TSchema } from '@sinclair/typebox';
import { OPERATIONS, parametersOf, type Operation, type OperationName } from '../workers/operations.js';

export class UsageError extends Error {
  override readonly name = 'UsageError';
}

export interface FileCommand {
  kind: 'file';
  operation: OperationName;
  file: string;
  /** The option flags, as the query string would give them. */
  query: Record<string, string>;
  pretty: boolean;
  /** Whether the answer is to be tables, and not JSON. */
  tables: boolean;
}

export type Command =
  { kind: 'help' | 'version' } | { kind: 'serve'; variables: Record<string, string> } | FileCommand;

/** Each overrides the environment variable of the same name. */
export const SERVE_FLAGS = ['port', 'host', 'workers'];

/** An operation's parameters under the names of their flags: timeLimitMs is --time-limit-ms. */
export const flagsOf = (operation: Operation): { flag: string; option: string; schema: TSchema }[] =>
  Object.entries(parametersOf(operation)).map(([option, schema]) => ({
    flag: option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`),
    option,
    schema,
  }));

export function parseCommand(words: string[]): Command {
  const [name, ...rest] = words;
  if (name === 'help' || words.includes('--help') || words.includes('-h')) return { kind: 'help' };
  if (name === '--version' || name === '-v') return { kind: 'version' };
  if (name === 'serve') return parseServe(rest);
  const names = Object.keys(OPERATIONS) as OperationName[];
  const operation = names.find((key) => OPERATIONS[key].command === name);
  if (operation !== undefined) return parseFileCommand(operation, rest);
  const commands = ['serve', ...names.map((key) => OPERATIONS[key].command)].join(', ');
  throw new UsageError(`${name === undefined ? 'Give' : `"${name}" is not`} a command: ${commands}.`);
}

function parseServe(words: string[]): Command {
  const { values, positionals } = parse(
    words,
    SERVE_FLAGS.map((flag) => [flag, 'string']),
  );
  if (positionals.length > 0) throw new UsageError('serve takes no file.');
  const variables = Object.entries(values).map(
    ([flag, value]) => [flag.toUpperCase(), String(value)] as const,
  );
  return { kind: 'serve', variables: Object.fromEntries(variables) };
}

function parseFileCommand(operation: OperationName, words: string[]): Command {
  const flags = flagsOf(OPERATIONS[operation]);
  const { values, positionals } = parse(words, [
    ['pretty', 'boolean'],
    ['json', 'boolean'],
    ...flags.map(({ flag, schema }): Flag => [flag, schema.type === 'boolean' ? 'boolean' : 'string']),
  ]);
  if (positionals.length !== 1) {
    throw new UsageError(`${OPERATIONS[operation].command} takes one file, or - for standard input.`);
  }
  const given = flags.filter(({ flag }) => flag in values);
  const query = Object.fromEntries(given.map(({ flag, option }) => [option, String(values[flag])]));
  const pretty = values.pretty === true;
  const tables = values.report === true && operation !== 'solvePath' && !values.json && !pretty;
  if (tables && 'gradientOf' in query)
    throw new UsageError('The tables have no place for a gradient: add --json.');
  return { kind: 'file', operation, file: positionals[0], query, pretty, tables };
}

type Flag = [name: string, type: 'string' | 'boolean'];

function parse(args: string[], flags: Flag[]) {
  const options: ParseArgsConfig['options'] = Object.fromEntries(
    flags.map(([flag, type]) => [flag, { type }]),
  );
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Node's first sentence names the flag; the rest is advice that does not apply here.
    throw new UsageError(`${(error as Error).message.split(/\.\s/)[0]}.`);
  }
}
