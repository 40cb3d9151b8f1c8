/**
 * Something wrong with what a user typed, opened or asked for. The message says how to fix it.
 *
 * @example
 * try {
 *   parseSystem('1/(z - ?)');
 * } catch (error) {
 *   if (error instanceof InputError) console.log(error.position); // 7
 * }
 */
export class InputError extends Error {
  override readonly name = 'InputError';

  /** `position` and `length` mark the mistake in a text, in UTF-16 code units. */
  constructor(
    message: string,
    readonly position?: number,
    readonly length: number = 1,
  ) {
    super(message);
  }
}

export function checkSampleRate(sampleRate: number): void {
  if (!(Number.isFinite(sampleRate) && sampleRate > 0)) {
    throw new InputError(`The sample rate must be a positive number of hertz, not ${sampleRate}.`);
  }
}
