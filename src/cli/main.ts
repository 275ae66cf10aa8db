#!/usr/bin/env node
import { version } from '../http/package.js';
import { readSettings, SettingError } from '../http/settings.js';
import { RequestError } from '../errors.js';
import { printable } from '../input/wording.js';
import { parseCommand, UsageError, type Command } from './arguments.js';
import { EXIT } from './exit-codes.js';
import { helpText } from './help.js';
import { runOnFile } from './run-file.js';

async function execute(command: Command): Promise<number> {
  if (command.kind === 'file') return runOnFile(command);
  if (command.kind === 'serve') {
    const settings = readSettings({ ...process.env, ...command.variables });
    // Loaded here, so that the other commands start without the server's code.
    const { serve } = await import('../http/serve.js');
    await serve(settings);
  } else {
    console.log(command.kind === 'help' ? helpText() : version);
  }
  return EXIT.success;
}

function explain(error: unknown): string | undefined {
  if (error instanceof UsageError) return `${error.message} See facewalk --help.`;
  if (error instanceof SettingError) return error.message;
  if (!(error instanceof RequestError)) return undefined;
  return `${error.message} (${error.code}${error.path ? ` at ${error.path}` : ''})`;
}

// A reader such as head may close the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  process.exitCode = await execute(parseCommand(process.argv.slice(2)));
} catch (error) {
  const explanation = explain(error);
  console.error('facewalk:', explanation === undefined ? error : printable(explanation));
  process.exitCode = explanation === undefined ? EXIT.fault : EXIT.badInput;
}
