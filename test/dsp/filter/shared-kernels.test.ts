import { expect, it } from 'vitest';
import { programOf } from '../../../src/dsp/filter/program.ts';
import { RunningFilter } from '../../../src/dsp/filter/running-filter.ts';
import { kernelModule } from '../../../src/dsp/kernels/module.ts';
import { SharedKernels } from '../../../src/dsp/kernels/shared-kernels.ts';
import { readSystem } from '../../../src/dsp/notation/read-system.ts';
import { errorDb, noise, RATE, reference } from '../../support/signals.ts';

const filterOf = (text, shared) =>
  new RunningFilter(kernelModule(), 1, programOf(readSystem(text, RATE).system), RATE, shared);

it('keeps a filter within -140 dB while others in its memory come, make it grow, and go', () => {
  const shared = new SharedKernels();
  const filter = filterOf('1/(1 - 0.9z^-1)', shared);
  const signal = noise(1000);
  for (let start = 0; start < 1000; start += 100) {
    const other = filterOf(`1/(1 - 0.5z^-${1000 + 100 * start})`, shared);
    other.process([[noise(128, 2)]], [[new Float32Array(128)]]);
    const block = [[signal.subarray(start, start + 100)]];
    filter.process(block, block);
    other.dispose();
  }
  expect(errorDb(signal, reference([1], [1, -0.9], noise(1000)))).toBeLessThan(-140);
});

it('uses the memory of a disposed filter again, and drops an instance with its last user', () => {
  const shared = new SharedKernels();
  const instance = shared.join(kernelModule());
  const sizes = [1, 2, 3].map(() => {
    filterOf('1/(1 - 0.5z^-9000)', shared).dispose();
    return instance.kernels.memory.buffer.byteLength;
  });
  expect(new Set(sizes).size).toBe(1);
  shared.leave(instance);
  expect(shared.join(kernelModule())).not.toBe(instance);
});
