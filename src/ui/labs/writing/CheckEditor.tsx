import type { ComponentChildren, JSX } from 'preact';
import { IconButton } from '../../kit/Icon.tsx';
import { Select } from '../../kit/Select.tsx';
import { Toggle } from '../../kit/Toggle.tsx';
import { QUANTITY_FIELDS } from '../../runtime/measure.ts';
import type { Check } from '../lab.ts';
import { Field } from './Field.tsx';
import type { MeasureChoice } from './review.ts';

const LABELS = {
  hz: 'At (Hz)',
  fromHz: 'Or from (Hz)',
  toHz: 'to (Hz)',
  againstHz: 'Against (Hz)',
  at: 'At the time',
  seconds: 'Run (s)',
  atLeast: 'At least',
  atMost: 'At most',
  near: 'Or near',
  within: 'within',
  percent: 'or within %',
};
const BOUNDS = ['atLeast', 'atMost', 'near', 'within', 'percent'] as const;

const optionsOf = (words: string[]) => Object.fromEntries(words.map((word) => [word, word]));

/** The list of all measures, by setup. Choosing one adds a check. */
export function AddCheck({
  label,
  measures,
  onAdd,
}: {
  label: string;
  measures: MeasureChoice[];
  onAdd(check: Check): void;
}): JSX.Element {
  const add = ({ currentTarget }: { currentTarget: HTMLSelectElement }) => {
    const measure = measures.find(({ name }) => name === currentTarget.value);
    currentTarget.value = '';
    if (measure) onAdd({ measure: measure.name, is: measure.words?.[0] });
  };
  return (
    <select aria-label={label} onChange={add}>
      <option value="">{label}…</option>
      {[...new Set(measures.map(({ group }) => group))].map((group) => (
        <optgroup key={group} label={group ?? 'Any setup'}>
          {measures
            .filter((measure) => measure.group === group)
            .map(({ name, label: words }) => (
              <option key={name} value={name}>
                {words}
              </option>
            ))}
        </optgroup>
      ))}
    </select>
  );
}

interface Props {
  check: Check;
  measure: MeasureChoice;
  /** The step's settings, and its choices. */
  paths: string[];
  choices?: string[];
  children?: ComponentChildren;
  onChange(changes: Partial<Check>): void;
  onRemove(): void;
}

export function CheckEditor({ check, measure, paths, choices, children, onChange, onRemove }: Props): JSX.Element {
  const { name, label, fields = [], needs, subjects } = measure;
  const words = name === 'choice' ? choices : measure.words;
  const quantities = [...QUANTITY_FIELDS.filter((field) => fields.includes(field)), ...(needs === 'is' ? [] : BOUNDS)];
  const choice = (field: 'of' | 'is', caption: string, none: string, options: string[]) => (
    <div class="field wide">
      {caption}
      <Select<string>
        label={caption}
        options={{ '': none, ...optionsOf([...options, ...[check[field] ?? []].flat().slice(0, 1)]) }}
        value={[check[field] ?? ''].flat()[0]}
        onChange={(value) => onChange({ [field]: value || undefined })}
      />
    </div>
  );
  return (
    <fieldset class="check" aria-label={label}>
      <div class="toolbar wide">
        <b>{label}</b>
        <IconButton icon="close" label={`Remove: ${label}`} onClick={onRemove} />
      </div>
      {fields.includes('of') &&
        (name === 'setting'
          ? choice('of', 'Setting', 'Choose one…', paths)
          : choice(
              'of',
              'Of',
              name === 'measurement' ? 'the chosen one' : 'filter',
              subjects.filter((one) => one !== 'filter'),
            ))}
      {quantities.map((field) => {
        const value = check[field];
        if (typeof value === 'object') return <p key={field}>Near the measure {value.measure}</p>;
        return (
          <Field
            key={field}
            label={LABELS[field]}
            value={value}
            startsRow={field === 'atLeast' || field === 'near'}
            isCode
            onChange={(text) => onChange({ [field]: text || undefined })}
          />
        );
      })}
      {fields.includes('jolt') && (
        <Toggle label="After a jolt" on={check.jolt ?? false} onChange={(jolt) => onChange({ jolt })} />
      )}
      {words && choice('is', 'Is', 'Choose one…', words)}
      {!words && (needs === 'is' || name === 'setting') && (
        <div class="wide">
          <Field
            label={name === 'setting' ? 'Or is' : 'Is'}
            value={String(check.is ?? '')}
            isCode
            onChange={(text) => onChange({ is: text || undefined })}
          />
        </div>
      )}
      {children && <div class="wide">{children}</div>}
    </fieldset>
  );
}
