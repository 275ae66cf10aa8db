// The playground in headless Chromium.
import { chromium } from 'playwright-core';
import { findTool } from './tools.js';

/** Keeps the browser from calling anything but the page under test. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const launchBrowser = () => chromium.launch({ executablePath: findTool('chromium'), args: FLAGS });

/** `faults` collects script errors, breaches of the content security policy and requests to other origins. */
export async function openPlayground(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, ...options });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => {
    // The browser logs every refusal, and some tests ask for one.
    if (message.type() === 'error' && !/status of 40[01]/.test(message.text())) faults.push(message.text());
  });
  page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
  const settle = () => page.locator('#answer:not([aria-busy]) #status:not(:empty)').waitFor();
  await page.goto(url);
  await settle();
  return {
    page,
    faults,
    settle,
    text: (selector) => page.locator(selector).innerText(),
    count: (selector) => page.locator(selector).count(),
    /** The cells of the table with this caption, row by row. */
    table: (name) =>
      page
        .getByRole('table', { name })
        .locator('tbody tr')
        .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))),
    async pick(file) {
      await page.selectOption('#example', file);
      await settle();
    },
    /** Pastes a problem, as JSON unless it is text, and presses a button. */
    async submit(problem, button = 'Solve') {
      await page.fill('#problem', typeof problem === 'string' ? problem : JSON.stringify(problem));
      await page.getByRole('button', { name: button, exact: true }).click();
      await settle();
    },
  };
}
