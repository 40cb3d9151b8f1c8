import { openLibrary } from './library-page.mjs';

const DEADLINE_MS = 128 / 48;

/**
 * Runs in the page, since a worklet has no clock: the slowest of 10 s of blocks. Each block counts with its best of five
 * runs, which leaves out the times that the system took the processor away.
 */
function slowestBlock(changing) {
  const [first, second] = ['', '0.5 *'].map((gain) => window.hearz.parseSystem(`${gain} filt([${window.room}], 1)`));
  const filter = window.hearz.createFilter(first, { channels: 2 });
  const [input, output] = [0, 1].map(() => [window.noise(128), window.noise(128)]);
  const best = new Float64Array(3750).fill(Infinity);
  for (let run = 0; run < 5; run++) {
    filter.setSystem(first);
    for (let block = 0; block < 32 * 118; block++) {
      if (changing && block % 100 === 50) filter.setSystem(block % 200 === 50 ? second : first);
      const start = performance.now();
      filter.process(input, output);
      if (block < best.length) best[block] = Math.min(best[block], performance.now() - start);
    }
  }
  return Math.max(...best);
}

/** Runs in the page: the milliseconds for 60 s through 32 bands, without Web Audio around them. */
function bandsTime(channels) {
  const peaks = Array.from({ length: 32 }, (_, k) => `peak(${25 * 720 ** (k / 32)}, ${k % 2 ? 3 : -3}, 4)`);
  const filter = window.hearz.createFilter(window.hearz.parseSystem(peaks.join(' * ')), { channels });
  const [input, output] = [0, 1].map(() => Array.from({ length: channels }, () => window.noise(128)));
  const start = performance.now();
  for (let block = 0; block < 60 * 375; block++) filter.process(input, output);
  return performance.now() - start;
}

export async function* blockTimes(page, url) {
  await openLibrary(page, url);
  for (const [name, changing] of [
    ['2 s response, worst block', false],
    ['  while it changes', true],
  ]) {
    const ms = await page.evaluate(slowestBlock, changing);
    const figure = `${((100 * ms) / DEADLINE_MS).toFixed(0)} % of its deadline (${ms.toFixed(2)} ms)`;
    yield { name, figure, target: 'at most 25 %', met: ms <= DEADLINE_MS / 4 };
  }
  const best = [Infinity, Infinity];
  for (let run = 0; run < 14; run++)
    best[run % 2] = Math.min(best[run % 2], await page.evaluate(bandsTime, 1 + (run % 2)));
  const [mono, stereo] = best;
  const figure = `${(mono / stereo).toFixed(2)} (${mono.toFixed(0)} and ${stereo.toFixed(0)} ms)`;
  yield { name: 'mono over stereo, in createFilter', figure, target: 'at most 0.6', met: mono / stereo <= 0.6 };
}
