import { KindGuard, type TSchema } from '@sinclair/typebox';
import { Variables } from '../http/settings.js';
import { OPERATIONS } from '../workers/operations.js';
import { flagsOf, SERVE_FLAGS } from './arguments.js';
import { EXIT } from './exit-codes.js';

const WIDTH = 100;

const wrap = (text: string, indent: string): string =>
  text.replace(new RegExp(`(\\S.{0,${WIDTH - indent.length - 1}})(?: |$)`, 'g'), `${indent}$1\n`).trimEnd();

function placeholder(schema: TSchema): string {
  if (KindGuard.IsUnion(schema)) return ` ${schema.anyOf.map((choice) => String(choice.const)).join('|')}`;
  if (KindGuard.IsString(schema)) return ' JSON';
  return schema.type === 'boolean' ? '' : ' N';
}

export function helpText(): string {
  const operations = Object.values(OPERATIONS);
  const flags = new Map(
    operations
      .flatMap(flagsOf)
      .map((entry) => [entry.flag, entry.schema] as const)
      .reverse(),
  );
  const takers = (flag: string) =>
    operations
      .filter((each) => flagsOf(each).some((entry) => entry.flag === flag))
      .map((each) => each.command);
  const flagLines = [...flags]
    .sort(([a], [b]) => a.localeCompare(b))
    .map(
      ([flag, schema]) =>
        `  --${flag}${placeholder(schema)}  (${takers(flag).join(', ')})\n${wrap(schema.description ?? '', '      ')}`,
    );
  return `Usage:
  facewalk serve [FLAGS]       Run the HTTP service
${operations.map(({ command, title }) => `  facewalk ${command} FILE [FLAGS]`.padEnd(31) + title).join('\n')}
  facewalk --help | --version

FILE is JSON, LP, MPS or QPS, plain or gzipped; - is standard input. The answer is JSON, on standard output.

Flags, which override the file's options:
${flagLines.join('\n')}
  --json
      With --report, print JSON in place of tables.
  --pretty
      Indent the answer, as is done on a terminal.

serve takes ${SERVE_FLAGS.map((flag) => `--${flag}`).join(', ')}, and reads these environment variables:
${wrap(Object.keys(Variables.properties).join(', '), '  ')}

Exit codes:
  ${EXIT.success}  optimal, or nondegenerate
  ${EXIT.fault}  a fault in facewalk
  ${EXIT.badInput}  a bad command, setting or file
  ${EXIT.provedOtherwise}  proved infeasible, unbounded, nonconvex or degenerate
  ${EXIT.undecided}  no conclusion: a limit was reached, or the answer is inaccurate`;
}
