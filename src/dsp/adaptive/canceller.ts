/** An impulse response that starts `firstLag` samples late. */
export interface PathResponse {
  firstLag: number;
  taps: Float32Array;
}

/** Takes out of a spoiled signal whatever it can predict from a reference. */
export interface Canceller {
  /** The samples by which the result is late. */
  readonly latency: number;
  /** Does not allocate. */
  cancel(reference: number, spoiled: number): number;
  /** With `frozen`, it goes on cancelling but learns nothing. */
  tune(step: number, frozen: boolean): void;
  /** The path as it is known so far. Allocates. */
  learned(): PathResponse;
}
