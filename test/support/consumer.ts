// Renders a step response through the built library, in contexts that are not the browser's own.
import { OfflineAudioContext } from 'standardized-audio-context';
import { OfflineContext } from 'tone';
import { createFilterNode, parseSystem } from '../../dist/lib/index.js';

async function stepResponse(context, raw) {
  const source = raw.createConstantSource();
  source.connect(await createFilterNode(context, parseSystem('z/(z - 0.9)'))).connect(raw.destination);
  source.start(0);
  return [...(await raw.startRendering()).getChannelData(0)];
}

export function standardized() {
  const context = new OfflineAudioContext(2, 1024, 48000);
  return stepResponse(context, context);
}

export function tone() {
  const context = new OfflineContext(2, 1024 / 48000, 48000);
  return stepResponse(context, context.rawContext);
}
