// In Node, since the link is no part of the library. It is the code that the worklet runs.
import { loadSource } from './source.mjs';

const RATE = 48000;
const MAX_SHARE = 4;

export async function* modemTimes() {
  const { kernelModule, Link } = await loadSource('dsp/kernels/module.ts', 'dsp/modem/link.ts');
  const link = new Link(kernelModule(), {
    levels: [-1, 1],
    conditions: {
      taps: Float64Array.of(0.407, 0.815, 0.407),
      snrDb: 14,
      drift: 0.1,
      driftPeriodSymbols: 10 * RATE,
      jolt: 'none',
    },
    structure: { kind: 'dfe', forwardTaps: 16, backTaps: 8, step: 0.002 },
    trainingSymbols: 1000,
    frozen: false,
    retrainAfterSymbols: Infinity,
  });
  const start = performance.now();
  const minutes = Array.from({ length: 61 }, () => {
    for (let n = 0; n < 60 * RATE; n++) link.step(0.1 * Math.sin(0.05 * n));
    return link.takeReading();
  });
  const share = (100 * (performance.now() - start)) / (minutes.length * 60_000);
  yield {
    name: 'modem link',
    figure: `${share.toFixed(1)} % of a core`,
    target: `${MAX_SHARE} %`,
    met: share < MAX_SHARE,
  };

  // Errors come in bursts of about three, which widens the scatter of a count.
  const first = minutes[0];
  const last = minutes[60];
  const met = last.errors < first.errors + 3 * Math.sqrt(2 * 3 * first.errors) && last.losses === 0;
  const rate = ({ errors, counted }) => (errors / counted).toExponential(2);
  yield {
    name: 'modem errors after an hour',
    figure: `${rate(last)}, against ${rate(first)} in the first minute`,
    target: 'no worse',
    met,
  };
}
