import { expect, it } from 'vitest';
import { usePages } from '../support/page.ts';

const open = usePages();
const hashOf = (page) => new URL(page.url()).hash;

it('opens a setup by its address, goes back, and opens a typed link beside the work', async () => {
  const { page, button, editor, expectText, expectEditor } = await open({ path: '#/control', ready: '.control' });
  await button('Filter').click();
  await editor.fill('notch(60, 5)');
  await button('Transform').click();
  expect(hashOf(page)).toBe('#/transform');
  await page.goBack();
  await expectEditor(/^notch/);
  await page.goBack();
  await expectText('[aria-current=page]', /Control/);

  await page.goto(page.url().replace('#/control', '#/filter?text=z/(z+0.5)&fs=8000'));
  await expectEditor(/^z\/\(z\+0\.5\)$/);
  expect([hashOf(page), await page.getByLabel('Sample rate').inputValue()]).toEqual(['#/filter', '8000']);
  await page.goBack();
  await expectText('[aria-current=page]', /Control/);
  await button('Filter').click();
  await expectEditor(/^notch/);
});

it('embeds one setup by the HTML that Share offers, and leaves the reader’s storage alone', async () => {
  const author = await open({ permissions: ['clipboard-read', 'clipboard-write'] });
  await author.editor.fill('notch(60, 5)');
  await author.button('Share').click();
  await author.page.getByRole('button', { name: /^Copy HTML/ }).click();
  await author.expectText('.message', /The HTML is copied/);
  const html = await author.page.evaluate(() => navigator.clipboard.readText());

  const { page, expectFitForAll } = await open({ path: `?embed#${/#(.*?)"/.exec(html)[1]}` });
  await expectFitForAll();
  await page.evaluate((markup) => document.body.insertAdjacentHTML('afterbegin', markup), html);
  const frame = page.frameLocator('iframe');
  await expect.poll(() => frame.locator('textarea').inputValue()).toBe('notch(60, 5)');
  await frame.locator('textarea').fill('notch(70, 5)');
  expect(await frame.getByRole('navigation').count()).toBe(0);
  const stored = () =>
    page.evaluate(async () => [localStorage.length, sessionStorage.length, await indexedDB.databases()]);
  expect(await stored()).toEqual([0, 0, []]);
  const [whole] = await Promise.all([page.context().waitForEvent('page'), frame.getByText('Open in hearz').click()]);
  await expect.poll(() => whole.locator('textarea').inputValue(), { timeout: 15_000 }).toBe('notch(70, 5)');
});
