// The page's side of working offline. The other is src/service-worker.
import { isEmbedded } from '../kit/embedding.ts';
import { say } from '../kit/messages.ts';

/** Fetching the rest of the page waits until the first setup has loaded. */
const REGISTER_AFTER_MS = 1000;
const UPDATE_EVERY_MS = 3600_000;
const RELOAD = { label: 'Reload', run: () => location.reload() };

export function workOffline(): void {
  // The name of the entry script changes with any part of the page, so it tells which version this is.
  const script = document.querySelector<HTMLScriptElement>('script[type=module]')?.src;
  if (!import.meta.env.PROD || !script || !('serviceWorker' in navigator)) return;
  // The service worker keeps a version's files for as long as a tab holds its lock.
  navigator.locks?.request(script, { mode: 'shared' }, () => new Promise(() => {})).catch(() => {});
  if (isEmbedded) return;
  navigator.serviceWorker.onmessage = ({ data }: MessageEvent<{ files?: string[] }>) => {
    if (data.files && !data.files.includes(script))
      say('A new version of hearz is ready. This one goes on working until you reload.', {
        tone: 'lasting',
        action: RELOAD,
      });
  };
  // A browser that refuses, or is offline, still has the page as it is.
  const register = () =>
    navigator.serviceWorker
      .register('./service-worker.js')
      .then((own) => own?.update())
      .catch(() => {});
  setTimeout(register, REGISTER_AFTER_MS);
  setInterval(register, UPDATE_EVERY_MS);
}
