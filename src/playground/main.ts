// Connects the page's controls to the service.
import type { Progress } from '../../schemas/progress.js';
import { type Action, curlCommand, type Extras, prepareCall } from './call.js';
import { byId, html, present } from './dom.js';
import { EXAMPLES } from './examples.js';
import { locate } from './locate.js';
import { type Refusal, send } from './send.js';
import { showAnswer } from './views/answer.js';
import { progressView } from './views/search.js';

const picker = byId('example', HTMLSelectElement);
const about = byId('about', HTMLElement);
const editor = byId('problem', HTMLTextAreaElement);
const showWalk = byId('walk', HTMLInputElement);
const showReport = byId('report', HTMLInputElement);
const error = byId('error', HTMLElement);
const keyForm = byId('key-form', HTMLFormElement);
const keyInput = byId('key', HTMLInputElement);
const curl = byId('curl', HTMLElement);
const panel = byId('answer', HTMLElement);
const status = byId('status', HTMLElement);
const result = byId('result', HTMLElement);

let lastAction: Action = 'solve';
/** Kept in this page's memory only. */
let key = '';
let pending = new AbortController();

/** Abandons the work in hand, so that a slow reply cannot replace a newer one. */
function begin(): AbortSignal {
  pending.abort();
  pending = new AbortController();
  error.replaceChildren();
  editor.ariaInvalid = null;
  panel.ariaBusy = 'true';
  status.replaceChildren('Working…');
  return pending.signal;
}

function select([start, end]: [number, number]): void {
  // A text area scrolls to its caret when it gains focus, but not to a selection.
  editor.blur();
  editor.setSelectionRange(start, start);
  editor.focus();
  editor.setSelectionRange(start, end);
}

function refuse(refusal: Refusal): void {
  const { code, message, path } = refusal;
  panel.ariaBusy = null;
  status.replaceChildren('No answer.');
  result.replaceChildren();
  if (code === 'unauthorized') {
    error.append(key ? 'The service did not accept that key.' : 'This service needs an API key.');
    keyForm.hidden = false;
    keyInput.focus();
    keyInput.select();
    return;
  }
  error.append(...(path ? [html('code', {}, path), ': '] : []), message);
  const span = locate(editor.value, refusal);
  if (span || path) editor.ariaInvalid = 'true';
  if (span) select(span);
}

async function run(
  action: Action,
  extras: Extras = { walk: showWalk.checked, report: showReport.checked },
): Promise<void> {
  const signal = begin();
  lastAction = action;
  const call = prepareCall(action, editor.value, extras);
  const reports: Progress[] = [];
  const onProgress = (progress: Progress) => {
    reports.push(progress);
    result.replaceChildren(progressView(reports, result.clientWidth));
  };
  const reply = await send(call, { key, signal, onProgress });
  if (signal.aborted) return;
  // A search over integers has no walk or report, and only the service can tell that a model file is one.
  const wasTooMuch = 'refusal' in reply && reply.refusal.code === 'continuous_only';
  if (wasTooMuch && (extras.walk || extras.report)) return run(action, {});
  if ('refusal' in reply) refuse(reply.refusal);
  else {
    const shown = showAnswer(call, reply.answer, { width: result.clientWidth, reports });
    panel.ariaBusy = null;
    status.replaceChildren(...present(shown.status));
    result.replaceChildren(...present(shown.result));
  }
  curl.textContent = curlCommand(call, document.baseURI, !keyForm.hidden);
}

async function loadExample(): Promise<void> {
  const signal = begin();
  const example = EXAMPLES[picker.selectedIndex];
  const text = await fetch(`playground/examples/${example.file}`, { signal })
    .then((response) => (response.ok ? response.text() : undefined))
    .catch(() => undefined);
  if (signal.aborted) return;
  if (text === undefined) return refuse({ code: 'unreachable', message: 'The example could not be loaded.' });
  editor.value = text;
  editor.scrollTop = 0;
  about.textContent = example.about;
  showWalk.checked = example.shows === 'walk';
  showReport.checked = example.shows === 'report';
  await run(example.action);
}

/** On a narrow screen the answer is above the editor, and so may be out of sight. */
async function runAndReveal(action: Action): Promise<void> {
  await run(action);
  if (result.hasChildNodes()) status.scrollIntoView({ block: 'nearest' });
}

picker.append(...EXAMPLES.map(({ file, title }) => html('option', { value: file }, title)));
picker.append(html('option', { value: '', hidden: '', disabled: '' }, 'Your own problem'));
picker.addEventListener('change', () => void loadExample());
for (const action of ['solve', 'check', 'path'] as const) {
  byId(action, HTMLButtonElement).addEventListener('click', () => void runAndReveal(action));
}
editor.addEventListener('input', () => {
  picker.value = '';
  about.textContent = 'Pick an example to start again.';
});
editor.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) void runAndReveal(lastAction);
});
keyForm.addEventListener('submit', (event) => {
  event.preventDefault();
  key = keyInput.value.trim();
  void runAndReveal(lastAction);
});
void loadExample();
