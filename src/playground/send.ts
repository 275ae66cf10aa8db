// Makes a call, and reads its reply: lines of progress, and then an answer or a refusal.
import type { ErrorAnswer } from '../../schemas/error.js';
import type { Progress } from '../../schemas/progress.js';
import type { Call } from './call.js';
import { isFields } from './fields.js';

export type Refusal = ErrorAnswer['error'];

export type Reply = { answer: unknown } | { refusal: Refusal };

export interface Listening {
  key: string;
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
}

async function* linesOf({ body }: Response): AsyncGenerator<string> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const [first, ...others] = chunk.value.split('\n');
    const lines = [unfinished + first, ...others];
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
  yield unfinished;
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

export async function readReply(response: Response, onProgress: Listening['onProgress']): Promise<Reply> {
  for await (const line of linesOf(response)) {
    const json = parsed(line);
    if (!isFields(json)) break;
    if (isFields(json.error)) return { refusal: json.error as Refusal };
    if (json.progress) onProgress(json.progress as Progress);
    else if (response.ok) return { answer: json };
  }
  return {
    refusal: { code: 'unreadable', message: `The reply (HTTP ${response.status}) could not be read.` },
  };
}

export async function send(
  { url, contentType, body }: Call,
  { key, signal, onProgress }: Listening,
): Promise<Reply> {
  const headers = {
    'Content-Type': contentType,
    Accept: 'application/x-ndjson',
    ...(key && { Authorization: `Bearer ${key}` }),
  };
  try {
    return await readReply(await fetch(url, { method: 'POST', headers, body, signal }), onProgress);
  } catch {
    return { refusal: { code: 'unreachable', message: 'The service did not answer. Is it still running?' } };
  }
}
