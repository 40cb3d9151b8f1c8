const CALM_INTERVAL_MS = 250;

/** How often a live display is redrawn: seldom, for a user who has asked the system for less motion. */
export const redrawIntervalMs = (usualMs: number): number =>
  matchMedia('(prefers-reduced-motion: reduce)').matches ? CALM_INTERVAL_MS : usualMs;
