// Each version of the page has a cache of its own. A new one takes over at once, but an older cache stays for as long as
// a tab runs that version, so that its lazy parts can still be loaded.
import { PrecacheController } from 'workbox-precaching';
import { registerRoute } from 'workbox-routing';
import { NetworkOnly } from 'workbox-strategies';

declare const self: ServiceWorkerGlobalScope;
/** The build gives the paths of the page's files, and a hash of them all. */
declare const PAGE: { files: string[]; version: string };

const NETWORK_TIMEOUT_SECONDS = 3;
const { scope } = self.registration;
const CACHE_PREFIX = `hearz ${scope} `;
const cacheName = CACHE_PREFIX + PAGE.version;
const files = PAGE.files.map((path) => new URL(path, scope).href);
const indexUrl = `${scope}index.html`;

const precache = new PrecacheController({ cacheName });
// An asset has a hash in its name. The others need a revision, which keeps the HTTP cache's old copy out.
precache.addToCacheList(
  files.map((url) => ({ url, revision: url.startsWith(`${scope}assets/`) ? null : PAGE.version })),
);

async function dropUnusedVersions(): Promise<void> {
  const { held = [] } = await navigator.locks.query();
  const names = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX));
  // They are listed in the order of their making. A later one is that of a version that is being installed.
  for (const name of names.slice(0, Math.max(0, names.indexOf(cacheName)))) {
    const stored = (await (await caches.open(name)).keys()).map(({ url }) => url);
    if (!held.some((lock) => stored.includes(lock.name ?? ''))) await caches.delete(name);
  }
}

async function takeOver(): Promise<void> {
  await self.clients.claim();
  for (const client of await self.clients.matchAll()) client.postMessage({ files });
  await dropUnusedVersions();
}

self.addEventListener('install', (event) => event.waitUntil(precache.install(event).then(() => self.skipWaiting())));
self.addEventListener('activate', (event) => event.waitUntil(takeOver()));

const network = new NetworkOnly({ networkTimeoutSeconds: NETWORK_TIMEOUT_SECONDS });

// The page itself comes from the network when there is one, so that a reload always gives the newest version.
registerRoute(
  ({ request, url }) => request.mode === 'navigate' && [scope, indexUrl].includes(url.origin + url.pathname),
  async ({ event, request }) => {
    event.waitUntil(dropUnusedVersions());
    const fresh = await network
      .handle({ event, request: new Request(request, { cache: 'no-cache' }) })
      .catch(() => undefined);
    if (fresh && fresh.status < 500) return fresh;
    return (await precache.matchPrecache(indexUrl)) ?? fresh ?? Response.error();
  },
);

registerRoute(
  ({ request, url }) =>
    request.mode !== 'navigate' && (url.href.startsWith(`${scope}assets/`) || files.includes(url.href)),
  async ({ request }) =>
    (await caches.match(precache.getCacheKeyForURL(request.url) ?? request.url, { ignoreVary: true })) ??
    fetch(request),
);
