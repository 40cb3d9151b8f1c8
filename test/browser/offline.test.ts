import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { expect, it } from 'vitest';
import { usePages } from '../support/page.ts';
import { peak } from '../support/signals.ts';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const host = { version: 1, isUp: true };

/** The page in a subfolder. Version 2 has other names for all its scripts, and those of version 1 are gone. */
async function serve() {
  const scripts = readdirSync('dist/page/assets').filter((name) => name.endsWith('.js'));
  const renamed = (text) => scripts.reduce((all, name) => all.replaceAll(name, `v2${name}`), text);
  const server = createServer((request, response) => {
    if (!host.isUp) return request.socket.destroy();
    const path = new URL(request.url, 'http://x').pathname.replace('/course/', '') || 'index.html';
    const type = TYPES[extname(path)];
    const isGone = /^assets\/.*\.js$/.test(path) && path.includes('/v2') !== (host.version === 2);
    if (isGone) return response.writeHead(404).end();
    let body = readFileSync(`dist/page/${path.replace('/v2', '/')}`);
    if (type && host.version === 2) body = renamed(String(body)).replace(/(version:["`])(?=[\da-f]{16})/g, '$1new');
    response
      .writeHead(200, { 'Content-Type': type ?? 'application/octet-stream', 'Cache-Control': 'no-store' })
      .end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/course/`, close: () => server.close() };
}

const open = usePages({ serve });

it('works offline after one visit, and takes a new version without breaking an open tab', async () => {
  const old = await open({ serviceWorkers: 'allow' });
  const { page } = old;
  const scriptOf = (tab) => tab.evaluate(() => document.querySelector('script[type=module]').src);
  const versions = (tab) => tab.evaluate(async () => (await caches.keys()).length);
  await page.waitForFunction(() => navigator.serviceWorker.controller, undefined, { timeout: 60_000 });
  const session = await page.context().newCDPSession(page);
  const { installabilityErrors } = await session.send('Page.getInstallabilityErrors');
  expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([]);

  host.isUp = false;
  await page.reload();
  await old.button('Modem').click();
  await old.button('Play').click();
  await old.expectText('.lock', /Locked/);
  expect(peak((await old.record(0.5))[0])).toBeGreaterThan(0.005);
  await old.button('Pause').click();

  Object.assign(host, { isUp: true, version: 2 });
  const fresh = await open({ beside: old });
  expect(await scriptOf(fresh.page)).toContain('/v2');
  await page.getByText('A new version of hearz is ready').waitFor({ timeout: 60_000 });
  expect(await fresh.page.locator('.message').count()).toBe(0);
  await old.button('Control').click();
  await old.expectText('.loop-figures', /Overshoot/);

  host.isUp = false;
  await old.button('Reload').click();
  await page.waitForFunction(() => document.querySelector('script[type=module]')?.src.includes('/v2'));
  expect(await versions(page)).toBeGreaterThan(0);
  await fresh.page.reload();
  await expect.poll(() => versions(page)).toBe(1);
});
