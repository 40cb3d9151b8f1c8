/** With `?embed` the page shows one setup, for a frame in course notes. It then stores nothing, and reads no workspace. */
export const isEmbedded = new URLSearchParams(globalThis.location?.search).has('embed');
