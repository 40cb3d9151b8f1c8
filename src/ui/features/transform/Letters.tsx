import type { JSX } from 'preact';
import { LETTERS } from '../../../dsp/notation/letters.ts';
import { NumberField } from '../../kit/NumberField.tsx';
import { Slider } from '../../kit/Slider.tsx';
import type { TransformReport } from './report.ts';
import { setLetter } from './state.ts';

const MAX_VALUE = 1e9;
const SIGNS = new Map([...LETTERS].map(([sign, name]) => [name, sign]));

/** omega0 as ω0. */
const shownName = (name: string): string =>
  name.replace(new RegExp(`^(${[...SIGNS.keys()].join('|')})`), (word) => SIGNS.get(word) ?? word);

/** A slider for each letter that has no value in the text. The formula keeps the letter, and the plots show this case. */
export function Letters({ letters }: Pick<TransformReport, 'letters'>): JSX.Element {
  return (
    <fieldset class="letters">
      <legend>Values for the plots and the sound</legend>
      <div class="named-values">
        {letters.map(({ name, value, whole, range }) => {
          const label = shownName(name);
          const set = (next: number) => setLetter(name, next);
          return (
            <div key={name} class="control-row">
              <var>{label}</var>
              <Slider label={label} value={value} range={range} whole={whole} onChange={set} />
              <NumberField label={`Value of ${label}`} value={value} range={[-MAX_VALUE, MAX_VALUE]} onChange={set} />
              <span />
            </div>
          );
        })}
      </div>
    </fieldset>
  );
}
