/** One step of some working: words, a formula, or words that lead to a formula. */
export interface WorkingLine {
  text?: string;
  latex?: string;
}

/** What a signal and its transform are called, such as x, X and n. */
export interface Naming {
  signal: string;
  transform: string;
  letter: string;
}

export const namedAt = ({ signal, letter }: Naming, time: string = letter): string =>
  letter === 't' ? `${signal}(${time})` : `${signal}[${time}]`;
