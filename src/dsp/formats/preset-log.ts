import { type Effect, type Item, MAX_GAIN_DB, MAX_ITEMS } from '../equalize/items.ts';
import { effectSystem } from '../equalize/parametric.ts';
import { InputError } from '../input-error.ts';
import { stability } from '../system/verdict.ts';

const MAX_WARNINGS = 100;

/** What a reader makes of a preset: the items that can be honoured, and a warning for each line that cannot. */
export class PresetLog {
  readonly items: Item[] = [];
  private readonly notes: string[] = [];
  private unlisted = 0;

  constructor(readonly sampleRate: number) {}

  get warnings(): string[] {
    return this.unlisted > 0 ? [...this.notes, `${this.unlisted} more lines were left out.`] : this.notes;
  }

  warn(text: string, line?: number): void {
    if (this.notes.length >= MAX_WARNINGS) this.unlisted++;
    else this.notes.push(line === undefined ? text : `Line ${line}: ${text}`);
  }

  /** Adds what `read` gives, or warns of why that cannot be. Something switched off and faulty does nothing anyway. */
  add(line: number, name: string, state: Pick<Item, 'on' | 'side'>, read: () => Effect): void {
    if (this.items.length >= MAX_ITEMS) throw new InputError(`This preset is past the limit of ${MAX_ITEMS} filters.`);
    try {
      const effect = read();
      const levels = effect.kind === 'graphic' ? effect.db : 'gainDb' in effect ? [effect.gainDb] : [];
      if (!levels.every((db) => Math.abs(db) <= MAX_GAIN_DB))
        throw new InputError(`Its gain is past the limit of ${MAX_GAIN_DB} dB.`);
      if (effect.kind !== 'graphic') {
        const { verdict, causal } = stability(effectSystem(effect, this.sampleRate));
        if (verdict === 'unstable' || !causal) throw new InputError(causal ? 'It is unstable.' : 'It is not causal.');
      }
      this.items.push({ ...effect, ...state });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (state.on) this.warn(`${name} was left out. ${error.message}`, line);
    }
  }
}
