// Input past one of these is refused by name. docs/notation.md lists them for users.
export const MAX_TEXT_LENGTH = 16 * 2 ** 20;
export const MAX_NESTING = 200;
export const MAX_DENSE_ORDER = 256;
/** A recursion longer than MAX_DENSE_ORDER counts as sparse up to this many terms. */
export const MAX_SPARSE_TERMS = 64;
export const MAX_FIR_TAPS = 2 ** 20;
export const MAX_DELAY_SAMPLES = 2 ** 21;
/** Factors in one product, each counted as often as it is repeated. */
export const MAX_FACTORS = 2048;
export const MAX_STATES = 32;
export const MAX_DESIGN_ORDER = 64;
/** Root finding is quadratic in the order: about a second here. */
export const MAX_ROOT_ORDER = 1024;
/** By which a spoiled signal can be delayed, so that its canceller is causal. */
export const MAX_LAG_SAMPLES = 512;
/** Of closed forms: their poles, the samples from their first change to their last, and the length of their text. */
export const MAX_CLOSED_FORM_ORDER = 40;
export const MAX_CLOSED_FORM_SPAN = 1024;
export const MAX_CLOSED_FORM_TEXT = 10_000;
export const MAX_SERIES_TERMS = 512;
/** Of a feedback loop whose stable gains are found. */
export const MAX_LOOP_ORDER = 128;
