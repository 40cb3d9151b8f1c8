// Installs what a fresh clone lacks: the packages and, with --browser, a browser for the tests.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { findBrowser } from './find-browser.mjs';

const succeeds = (command) => spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0;

function fail(message) {
  console.error(message);
  process.exit(1);
}

const RECORD = 'node_modules/.package-lock.json';
const isCurrent = existsSync(RECORD) && statSync(RECORD).mtimeMs >= statSync('package-lock.json').mtimeMs;
// Without scripts, since `prepare` would build what the caller is about to build.
if (!isCurrent && !succeeds('npm ci --include=dev --ignore-scripts --no-audit --no-fund')) {
  fail('The packages could not be installed.');
}

if (process.argv.includes('--browser') && !(await findBrowser())) {
  const canUseApt = process.getuid?.() === 0 && existsSync('/usr/bin/apt-get');
  // What Chromium recommends, a printing system for one, takes longer to install than Chromium does.
  const install = 'apt-get install -y -qq --no-install-recommends chromium chromium-headless-shell fonts-liberation';
  if (canUseApt) succeeds(`apt-get update -qq && DEBIAN_FRONTEND=noninteractive ${install}`);
  if (!(await findBrowser())) succeeds('npx playwright-core install chromium');
  if (!(await findBrowser())) fail('The tests need Chrome or Chromium. Install one, or set CHROME_PATH to it.');
}
