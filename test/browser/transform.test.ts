import { expect, it } from 'vitest';
import { LOOP, loopErrorDb, steadyState } from '../support/loops.ts';
import { dragBy, usePages, wavOf } from '../support/page.ts';
import { amplitudeAt } from '../support/signals.ts';

const open = usePages();

it('reads three answers from the three regions of 1/((z-1)(z-2))', async () => {
  const { page, editor, button, type, expectText, expectEditor, expectFitForAll } = await open();
  const answer = async () => (await page.locator('.main-answer annotation').textContent()).replace(/[{}]|\\,/g, '');
  await button('Transform').click();
  await page.getByRole('region', { name: 'Answer' }).waitFor();
  await editor.fill('y(n) - a y(n-1) = 1(n); y(-1) = 1');
  await expect.poll(answer).toContain('\\frac1 - a^n + 21 - au[n]');
  await expectText('.as-read', /is the unit step/);
  await type('Value of a', '1');
  await expectText('.as-read', /a = 1 is a special case/);
  await editor.fill('1/((z-1)(z-2))');
  await expect.poll(answer).toContain('(2^n - 1 - 1)u[n - 1]');
  await expectText('.answer .alert', /^Causal, and not stable/);
  const { x, y, width, height } = await page.locator('.math-plane svg[role=img]').boundingBox();
  const clickAt = (radius) =>
    page.mouse.click(x + width / 2, y + height / 2 - (radius * Math.min(width, height)) / 5.2);
  await clickAt(1.5);
  await expect.poll(answer).toContain('-u[n - 1] - 2^n - 1u[-n]');
  await expectText('.answer .alert', /^Two-sided/);
  await clickAt(0.5);
  await expect.poll(answer).toContain('(1 - 2^n - 1)u[-n]');
  await expectText('.answer .alert', /^Anti-causal/);

  await button('Region 3 of 3').click();
  for (const title of ['Coefficient triangle', 'Residues', 'Jury table'])
    await page.getByText(title, { exact: true }).click();
  await expectFitForAll();
  await dragBy(page, page.locator('.triangle .handle'), 114, 48);
  await expectText('.answer .alert', /^Causal, and stable/);
  await expectText('.as-read', /0\.5\s*z\s*\+\s*0\.5/);
  await button('Open in Filter').click();
  await expectEditor(/^H\(z\) = 1 \/ \(z\^2 - 0\.5 z \+ 0\.5\)/);
});

it('plays a closed loop, keeps it from howling, and plays a slow one as a pitch', async () => {
  const { page, editor, button, type, select, drop, unity, record, expectText, expectFitForAll } = await open();
  await unity();
  await drop('loop.wav', wavOf(LOOP));
  await button('Control').click();
  await expectText('.alert', /stable for 0 < K < 6/);
  await button('Nyquist').click();
  await button('Bode').click();
  await expectText('.math-plane', /Gain margin 9\.5 dB\s+Phase margin 32\.6°/);
  await button('Root locus').click();
  await select('Examples', 'Public address');
  await expectText('.alert', /stable for .* < K < 0\.798/);
  await editor.fill('1/(z - 0.5)');
  await expectText('.alert', /−0\.5 < K < 1\.5/);
  const expectLoop = async () =>
    expect(loopErrorDb((await record(0.2))[0], steadyState([0.6], [1, 0.1], LOOP[0]))).toBeLessThan(-100);
  await expectLoop();
  await type('Value of K', '2');
  await expectText('.alert', /Unstable.*would howl/);
  await expectLoop();
  await expectFitForAll();

  await select('Examples', 'Spring under P');
  await expectText('.figures', /11\.1 %/);
  await dragBy(page, page.locator('.math-plane .handle').first(), 0, 60);
  await expect.poll(async () => Number(await page.getByLabel('Value of K').inputValue())).toBeLessThan(9);
  await select('Examples', 'Helicopter, by feedback');
  const [pitches] = await record(3.3);
  for (const hz of [330, 660]) expect(amplitudeAt(pitches, hz)).toBeGreaterThan(20 * amplitudeAt(pitches, 1000));
});
