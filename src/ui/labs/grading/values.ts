import { InputError } from '../../../dsp/input-error.ts';
import { numberIn } from '../../../dsp/notation/read-number.ts';
import { seededRandom } from '../../../dsp/signal/random.ts';
import type { Lab } from '../lab.ts';

const DEFAULT_RATE = 48000;

/** FNV-1a. */
const hashOf = (text: string): number =>
  [...text].reduce((hash, letter) => Math.imul(hash ^ (letter.codePointAt(0) as number), 16777619), 2166136261);

/** Puts the place in the lab before the message of any InputError. */
export function at<T>(place: string, compute: () => T): T {
  try {
    return compute();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

/**
 * The numbers of one lab for one student. How they are drawn must never change, or stored progress would no longer
 * match.
 */
export class Values {
  private definitions = '';
  private readonly sampleRate: number;

  constructor({ title, values = {}, workspace }: Lab, studentKey: string) {
    this.sampleRate = typeof workspace.sampleRate === 'number' ? workspace.sampleRate : DEFAULT_RATE;
    const random = seededRandom(hashOf(`${studentKey}\n${title}`));
    const draw = (rule: (typeof values)[string]) => {
      if (typeof rule === 'string') return this.number(rule);
      if (Array.isArray(rule)) return rule[Math.floor(random() * rule.length)];
      if (rule.to < rule.from) throw new InputError('to must not be below from.');
      return rule.from + rule.step * Math.floor(random() * Math.floor((rule.to - rule.from) / rule.step + 1 + 1e-9));
    };
    // Drawn in alphabetical order, dependencies first, since the order of keys does not survive every tool that handles
    // JSON.
    const pending = new Set(Object.keys(values).sort());
    const define = (name: string) => {
      if (!pending.delete(name)) return;
      const rule = values[name];
      if (typeof rule === 'string') for (const needed of rule.match(/[a-z][a-z\d]*/gi) ?? []) define(needed);
      this.definitions += `${name} = ${Number(at(`values, ${name}`, () => draw(rule)).toPrecision(14))}\n`;
      at(`values, ${name}`, () => this.number(name));
    };
    for (const name of pending) define(name);
  }

  /** A level may end in dB, as it would be said. */
  number(quantity: number | string): number {
    return typeof quantity === 'number'
      ? quantity
      : numberIn(
          quantity.replace(/^\{\{(.*)\}\}$/, '$1').replace(/(?<=[\d\s])dB\s*$/, ''),
          this.definitions,
          this.sampleRate,
        );
  }

  /** With each {{expression}} worked out. */
  text(template: string): string {
    return template.replace(/\{\{([^{}]{1,300})\}\}/g, (_, expression) =>
      String(Number(this.number(expression).toPrecision(10))),
    );
  }
}
