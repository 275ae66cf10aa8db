// Remakes docs/playground.png from the built service: npm run screenshot
import { join } from 'node:path';
import { launchBrowser, openPlayground } from '../support/browser.js';
import { ROOT, startService } from '../support/service.js';

const { url, child } = await startService({ teardown: (stop) => process.on('exit', stop) });
const browser = await launchBrowser();
const { page } = await openPlayground(browser, url, { viewport: { width: 1120, height: 600 } });
await page.getByRole('button', { name: 'Solve', exact: true }).click();
await page.locator('#answer:not([aria-busy])').waitFor();
await page.mouse.move(0, 0);
await page.screenshot({ path: join(ROOT, 'docs/playground.png'), fullPage: true });
await browser.close();
child.kill();
