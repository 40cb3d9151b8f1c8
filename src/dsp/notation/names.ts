import { DESIGNS } from './design-functions.ts';
import { SCALAR_FUNCTIONS } from './scalars.ts';
import type { Unit } from './syntax.ts';
import { SYSTEM_FUNCTIONS } from './system-functions.ts';
import type { Token } from './tokens.ts';

const CONSTANTS = new Set(['z', 's', 'pi', 'e', 'j', 'i', 'fs']);
const UNITS = new Set(['hz', 'khz', 'db', 'ms', 'deg']);
/** The longest name that `separate` tries to split. */
const MAX_RUN_LENGTH = 24;
export const NAMED_SIGNAL = /^(delta|dirac|heaviside)'*$/i;

/** Functions of several signals, and the conditions that `cases` takes. Only a text about signals has them. */
export const SIGNAL_CALLS = new Set(
  'conv binomial cases below atmost equal unequal even odd fromzero ztransform'.split(' '),
);

/** What a text about signals calls time, and the names that are known to be signals, as e is in e(k) = 1. */
export interface SignalNames {
  times: string[];
  signals: string[];
}

/** What each name in one text stands for. The text's own names keep their case and hide the built-in ones. */
export class Names {
  /** The names that the text defines, each with whether it is a function of z, as in G(z) = …. */
  private readonly defined = new Map<string, boolean>();

  constructor(private readonly about: SignalNames = { times: [], signals: [] }) {}

  get isAboutSignals(): boolean {
    return this.about.times.length > 0;
  }

  isSignal(name: string): boolean {
    return this.about.signals.includes(name.replaceAll("'", ''));
  }

  isTime(name: string): boolean {
    return !this.isDefined(name) && this.about.times.includes(name);
  }

  define(name: string, ofZ: boolean): void {
    this.defined.set(name, ofZ);
  }

  isDefined(name: string): boolean {
    return this.defined.has(name);
  }

  isOfZ(name: string): boolean {
    return this.defined.get(name) === true;
  }

  isConstant(name: string): boolean {
    return !this.isDefined(name) && CONSTANTS.has(name.toLowerCase());
  }

  isFunction(name: string): boolean {
    const sets = [SCALAR_FUNCTIONS, SYSTEM_FUNCTIONS, DESIGNS, ...(this.isAboutSignals ? [SIGNAL_CALLS] : [])];
    return !this.isDefined(name) && sets.some((set) => set.has(name.toLowerCase()));
  }

  unitOf({ kind, text }: Token): Unit | undefined {
    return kind === 'name' && !this.isDefined(text) && UNITS.has(text.toLowerCase())
      ? (text.toLowerCase() as Unit)
      : undefined;
  }

  /**
   * Splits a run of letters into known names, as in `rz^-1`, `jw` or `ay[n-1]`. It tries the longest first, and
   * backtracks.
   */
  separate(token: Token, next: Token): Token[] {
    const { text } = token;
    const isValue = (name: string) => this.isDefined(name) || this.isConstant(name) || this.isTime(name);
    if (
      isValue(text) ||
      this.isFunction(text) ||
      this.isSignal(text) ||
      this.unitOf(token) ||
      text.length > MAX_RUN_LENGTH ||
      NAMED_SIGNAL.test(text)
    )
      return [token];
    const indexed = next.text === '[' || next.text === '(' || text.endsWith("'");

    const failed = new Set<number>();
    const split = (from: number, afterDefined: boolean): string[] | undefined => {
      const rest = text.slice(from);
      if (isValue(rest) && next.text !== '[') return [rest];
      if (from > 0 && (this.isFunction(rest) || (indexed && afterDefined && /^.'*$/.test(rest)))) return [rest];
      for (let to = text.length - 1; to > from && !failed.has(from); to--) {
        const head = text.slice(from, to);
        const tail = isValue(head) ? split(to, this.isDefined(head) || this.isTime(head)) : undefined;
        if (tail) return [head, ...tail];
      }
      failed.add(from);
      return undefined;
    };
    const pieces = split(0, false);
    // Built-in constants alone spell too many words, such as "size", so a split into more than two needs a defined
    // name.
    const plausible = pieces && (pieces.length === 2 || pieces.some((piece) => this.isDefined(piece)));
    return plausible ? pieces.map((piece, k) => ({ ...token, text: piece, spaced: token.spaced && k === 0 })) : [token];
  }
}
