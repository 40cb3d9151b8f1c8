import * as v from 'valibot';
import { InputError } from '../../../dsp/input-error.ts';
import { QUANTITY_FIELDS } from '../../runtime/measure.ts';
import type { Workspace } from '../../runtime/workspace/schema.ts';
import { type Check, LAB_VERSION, type Lab, labSchema, MAX_LAB_BYTES, type Probe } from '../lab.ts';
import { type Catalogue, COMMON_MEASURES, type MeasureFacts } from './catalogue.ts';
import { boundsOf, expectedBy } from './checks.ts';
import { settingAt, startOf } from './start.ts';
import { at, Values } from './values.ts';
import { wordsOf } from './words.ts';

const TRIAL_STUDENTS = ['a', 'b', 'c'];
const MAX_DEPTH = 20;

function measureNamed(name: string, catalogue: Catalogue): MeasureFacts {
  const measure = Object.hasOwn(COMMON_MEASURES, name) ? COMMON_MEASURES[name] : catalogue.measures.get(name)?.measure;
  if (measure) return measure;
  const known = [...Object.keys(COMMON_MEASURES), ...catalogue.measures.keys()];
  throw new InputError(`There is no measure named ${name}. It must be one of ${known.join(', ')}.`);
}

function tryRange(probe: Check, values: Values, sampleRate: number): void {
  const { hz, fromHz, toHz } = probe;
  if (hz !== undefined || fromHz === undefined || toHz === undefined)
    throw new InputError('Give either hz, or both fromHz and toHz.');
  const [from, to] = [fromHz, toHz].map((edge) => values.number(edge));
  if (!(from >= 0 && from < to && to <= sampleRate / 2))
    throw new InputError(`The range must rise within 0 to ${sampleRate / 2} Hz, but it is ${from} to ${to}.`);
  if (!boundsOf(probe, values).some(Number.isFinite))
    throw new InputError('A range needs its bounds as numbers: atLeast, atMost, or near with within.');
}

function tryProbe(probe: Probe & Partial<Check>, values: Values, start: Workspace, catalogue: Catalogue): void {
  const { needs, fields = [] } = measureNamed(probe.measure, catalogue);
  const hasRange = probe.fromHz !== undefined || probe.toHz !== undefined;
  if (hasRange && !fields.includes('fromHz')) throw new InputError(`${probe.measure} takes no range of frequencies.`);
  if (hasRange) tryRange(probe, values, start.sampleRate);
  else if (needs && probe[needs] === undefined) throw new InputError(`${probe.measure} needs ${needs}.`);
  for (const name of [...QUANTITY_FIELDS, 'atLeast', 'atMost', 'near', 'within', 'percent'] as const) {
    const quantity = probe[name];
    if (typeof quantity === 'object') at(name, () => tryProbe(quantity, values, start, catalogue));
    else if (quantity !== undefined) at(name, () => values.number(quantity));
  }
  if (probe.measure === 'setting') settingAt(start, probe.of ?? '');
  else if (probe.of !== undefined && !catalogue.subjects.includes(probe.of))
    throw new InputError(`of must be one of ${catalogue.systemNames.join(', ')}.`);
}

/** Works out all that depends on a student's numbers, so that a fault shows now and not in class. */
function tryOut(lab: Lab, values: Values, catalogue: Catalogue): void {
  at('goal', () => values.text(lab.goal));
  lab.steps.forEach((step, index) => {
    const start = startOf(lab, index, values, catalogue);
    const { question, choices } = at(`step ${index + 1}`, () => wordsOf(step, values));
    for (const path of step.keep ?? []) at(`step ${index + 1}, keep`, () => settingAt(start, path));
    for (const [number, { say }] of (step.mistakes ?? []).entries())
      at(`step ${index + 1}, mistake ${number + 1}`, () => values.text(say));
    [...step.checks, ...(step.mistakes ?? [])].forEach((check, number) => {
      const { length } = step.checks;
      const place = `step ${index + 1}, ${number < length ? `check ${number + 1}` : `mistake ${number + 1 - length}`}`;
      const measure = at(`${place}, measure`, () => measureNamed(check.measure, catalogue));
      at(place, () => {
        const allowed = expectedBy(check, values);
        tryProbe(check, values, start, catalogue);
        for (const text of allowed) measure.checkExpected?.(text);
        if (measure.usesAnswer && !question) throw new InputError('It checks an answer, but the step has no question.');
        if (check.measure === 'choice' && !allowed.every((text) => choices?.includes(text)))
          throw new InputError('is must be one of the step’s choices.');
      });
    });
  });
}

function placeOf(issue: v.BaseIssue<unknown>): string {
  const keys = (issue.path ?? []).map(({ key }) =>
    typeof key === 'number' ? ` ${key + 1}` : `, ${String(key).slice(0, 40)}`,
  );
  return (
    keys
      .join('')
      .replace(/(step|check|choice|mistake)s (?=\d)/g, '$1 ')
      .slice(2) || 'the top'
  );
}

function complaintOf({ expected, received, message }: v.BaseIssue<unknown>): string {
  if (expected === 'never') return 'A lab has no such field.';
  return received === 'undefined' ? 'It is missing.' : `${message[0].toUpperCase()}${message.slice(1, 600)}.`;
}

const depthOf = (value: unknown, depth = 0): number =>
  typeof value === 'object' && value !== null && depth <= MAX_DEPTH
    ? Object.values(value).reduce((most: number, inner) => Math.max(most, depthOf(inner, depth + 1)), depth)
    : depth;

export function readLab(json: string, catalogue: Catalogue): Lab {
  if (json.length > MAX_LAB_BYTES) throw new InputError('It is past the limit of 1 MB for a lab.');
  let data: { format?: unknown; version?: unknown } | null;
  try {
    data = JSON.parse(json);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const where = position ? ` in line ${json.slice(0, Number(position)).split('\n').length}` : '';
    throw new InputError(`It is not valid JSON${where}: ${(error as Error).message}`);
  }
  if (data?.format !== 'hearz-lab') throw new InputError('It is not a hearz lab: it needs "format": "hearz-lab".');
  if (typeof data.version === 'number' && data.version > LAB_VERSION)
    throw new InputError(`It was made for a newer hearz (format ${data.version}). Update hearz to open it.`);
  if (depthOf(data) > MAX_DEPTH) throw new InputError(`It is nested deeper than the limit of ${MAX_DEPTH}.`);
  const result = v.safeParse(labSchema, data);
  if (!result.success) throw new InputError(`${placeOf(result.issues[0])}: ${complaintOf(result.issues[0])}`);
  for (const student of TRIAL_STUDENTS) tryOut(result.output, new Values(result.output, student), catalogue);
  return result.output;
}
