import type { JSX, RefObject } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type uPlot from 'uplot';
import { redrawIntervalMs } from '../../kit/motion.ts';
import { colour } from '../../kit/theme.ts';
import { sounding } from '../../runtime/audio/player.ts';
import type { ChartHandle } from './Chart.tsx';

export interface LiveSpectrum {
  label: string;
  colour: string;
  analyser?: AnalyserNode;
}

export const SPECTRUM_RANGE_DB: [number, number] = [-100, 0];
/** An analyser reports half of a sine's amplitude, under a Blackman window whose mean is 0.42. */
const CALIBRATION_DB = -20 * Math.log10(0.21);
const FRAME_MS = 1000 / 30;
const COLUMN_PX = 2;

const BANDS_PER_OCTAVE = 12;

/** The mean level of an analyser's bins in narrow bands, for a line. */
export function bandLevels(analyser: AnalyserNode): { hz: number[]; db: number[] } {
  const bins = new Float32Array(analyser.frequencyBinCount);
  analyser.getFloatFrequencyData(bins);
  const bands: { hz: number[]; db: number[] } = { hz: [], db: [] };
  for (let from = 1, to = 2; to <= bins.length; from = to, to = Math.ceil(to * 2 ** (1 / BANDS_PER_OCTAVE))) {
    const power = bins.subarray(from, to).reduce((sum, db) => sum + 10 ** (db / 10), 1e-30) / (to - from);
    bands.hz.push((((from + to - 1) / 2) * analyser.context.sampleRate) / analyser.fftSize);
    bands.db.push(10 * Math.log10(power) + CALIBRATION_DB);
  }
  return bands;
}

function drawSpectrum(
  context: CanvasRenderingContext2D,
  plot: uPlot,
  analyser: AnalyserNode,
  bins: Float32Array<ArrayBuffer>,
): void {
  analyser.getFloatFrequencyData(bins);
  const { left, top, width, height } = plot.bbox;
  const [floorDb, topDb] = SPECTRUM_RANGE_DB;
  const step = COLUMN_PX * devicePixelRatio;
  const binAt = (x: number) =>
    Math.min(bins.length - 2, (plot.posToVal(x, 'x', true) * analyser.fftSize) / analyser.context.sampleRate);
  const level = (bin: number) => Math.max(floorDb, bins[bin] + CALIBRATION_DB);
  context.beginPath();
  context.moveTo(left, top + height);
  for (let x = left; x <= left + width; x += step) {
    // Interpolates where a bin is wider than a pixel column, and takes the strongest bin where it is narrower.
    const from = binAt(x);
    const to = binAt(x + step);
    let db = level(Math.floor(from)) * (1 - (from % 1)) + level(Math.floor(from) + 1) * (from % 1);
    for (let bin = Math.ceil(from); bin < to; bin++) db = Math.max(db, level(bin));
    context.lineTo(x, top + height * Math.max(0, (topDb - db) / (topDb - floorDb)));
  }
  context.lineTo(left + width, top + height);
  context.fill();
}

/** The spectra of the running audio, on a canvas under a chart whose x axis is in Hz. */
export function Spectrum({
  chart,
  spectra,
}: {
  chart: RefObject<ChartHandle | null>;
  spectra: LiveSpectrum[];
}): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const live = sounding.value;
  useEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!live || !context) return undefined;
    const bins = new Float32Array(spectra[0]?.analyser?.frequencyBinCount ?? 0);
    const clear = () => context.clearRect(0, 0, context.canvas.width, context.canvas.height);
    const timer = setInterval(() => {
      const plot = chart.current?.plot;
      if (!plot || document.hidden) return;
      const { width, height } = plot.ctx.canvas;
      if (context.canvas.width !== width || context.canvas.height !== height)
        Object.assign(context.canvas, { width, height });
      clear();
      context.globalAlpha = 0.16;
      for (const spectrum of spectra) {
        context.fillStyle = colour(spectrum.colour);
        if (spectrum.analyser) drawSpectrum(context, plot, spectrum.analyser, bins);
      }
    }, redrawIntervalMs(FRAME_MS));
    return () => {
      clearInterval(timer);
      clear();
    };
  }, [live, chart, spectra]);
  return <canvas class="spectrum" ref={canvas} />;
}
