import { FixedPointProcessor } from '../dsp/fixed-point/fixed-point-processor.ts';
import { hostProcessor } from './host.ts';

hostProcessor('hearz-fixed-point', (_: unknown, sampleRate) => new FixedPointProcessor(sampleRate));
