import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

const onPath = (names) =>
  (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));

/**
 * The path of Chrome or Chromium, if there is one. Its headless shell is the same engine without windows, and runs the
 * tests in three quarters of the time. But it cannot capture a tab or list output devices.
 */
export async function findBrowser({ prefersShell = false } = {}) {
  const { chromium } = await import('playwright-core');
  const shells = prefersShell ? onPath(['chromium-headless-shell']) : [];
  return [process.env.CHROME_PATH, ...shells, ...onPath(NAMES), ...USUAL_PLACES, chromium.executablePath()].find(
    (path) => path && existsSync(path),
  );
}
