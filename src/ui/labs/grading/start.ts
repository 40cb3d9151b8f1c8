import * as v from 'valibot';
import { InputError } from '../../../dsp/input-error.ts';
import { isRecord } from '../../runtime/storage/merge.ts';
import type { Workspace, WorkspaceFormat } from '../../runtime/workspace/schema.ts';
import type { Lab } from '../lab.ts';
import type { Catalogue } from './catalogue.ts';
import { at, type Values } from './values.ts';

/** Undefined for a setting that may be left out, and is. */
export const settingOrNone = (workspace: Workspace, path: string): unknown =>
  path
    .split('.')
    .reduce<unknown>(
      (part, name) =>
        typeof part === 'object' && part !== null && Object.hasOwn(part, name) ? Reflect.get(part, name) : undefined,
      workspace,
    );

export function settingAt(workspace: Workspace, path: string): unknown {
  const setting = settingOrNone(workspace, path);
  if (setting === undefined) throw new InputError(`A workspace has no setting ${path}.`);
  return setting;
}

/**
 * `usual` is the same part of the defaults. Null takes an optional setting away, unless it is null there. The type of one
 * that they lack is not known here, so only a string that is nothing but {{…}} counts as a number.
 */
function merged(base: unknown, patch: unknown, usual: unknown, values: Values, path: string): unknown {
  if (typeof patch === 'string') {
    const isNumber =
      typeof base === 'number' || base === null || (usual === undefined && /^\{\{[^{}]*\}\}$/.test(patch));
    return at(path, () => (isNumber ? values.number(patch) : values.text(patch)));
  }
  if (Array.isArray(patch)) {
    const like = Array.isArray(base) && typeof base[0] === 'number' ? 0 : undefined;
    return patch.map((entry) => merged(like, entry, like, values, path));
  }
  if (!isRecord(patch)) return patch;
  const own = (record: unknown, name: string) =>
    isRecord(record) && Object.hasOwn(record, name) ? record[name] : undefined;
  const entries = Object.entries(patch).map(([name, value]) => [
    name,
    value === null && own(usual, name) !== null
      ? undefined
      : merged(own(base, name), value, own(usual, name), values, `${path}.${name}`),
  ]);
  return { ...(isRecord(base) && base), ...Object.fromEntries(entries) };
}

/** The schema drops a field that it does not know, so one that is not in its result was misspelt. */
function checkAllKept(patch: unknown, result: unknown, path: string): void {
  if (!isRecord(patch) || !isRecord(result)) return;
  for (const [name, value] of Object.entries(patch)) {
    if (!Object.hasOwn(result, name)) throw new InputError(`${path}.${name}: A workspace has no such setting.`);
    checkAllKept(value, result[name], `${path}.${name}`);
  }
}

/** The workspace with some of its settings replaced. */
export function patched(
  workspace: Workspace,
  patch: Lab['workspace'],
  values: Values,
  format: WorkspaceFormat,
): Workspace {
  const result = v.safeParse(format.schema, merged(workspace, patch, format.first, values, 'workspace'));
  if (!result.success)
    throw new InputError(`workspace.${v.getDotPath(result.issues[0])}: ${result.issues[0].message}.`);
  checkAllKept(patch, result.output, 'workspace');
  return result.output;
}

/** The defaults of labs, changed by the lab and then by each step up to this one. */
export const startOf = (lab: Lab, index: number, values: Values, { format, labDefaults }: Catalogue): Workspace =>
  lab.steps
    .slice(0, index + 1)
    .reduce(
      (workspace, step, k) => at(`step ${k + 1}`, () => patched(workspace, step.workspace ?? {}, values, format)),
      patched(labDefaults, lab.workspace, values, format),
    );

/** Sets a step up. The student's measurements stay, as does their work in setups that the lab does not name. */
export function setUp(lab: Lab, index: number, values: Values, current: Workspace, catalogue: Catalogue): Workspace {
  const start = startOf(lab, index, values, catalogue);
  const named = [lab, ...lab.steps.slice(0, index + 1)].flatMap(({ workspace = {} }) => Object.keys(workspace));
  const given = Object.fromEntries(named.map((name) => [name, start[name]]));
  return withKeptSettings({ ...current, sampleRate: start.sampleRate, ...given }, index, current, catalogue);
}

/** `wanted`, with the student's equipment and measurements from `current`. */
export function withKeptSettings(
  wanted: Workspace,
  index: number,
  current: Workspace,
  { format, entries }: Catalogue,
): Workspace {
  const next = format.withEquipment(wanted, current);
  for (const { feature, support } of entries) {
    const kept = (support.keptSettings?.(index) ?? []).map((key) => [
      key,
      settingAt(current, `${feature.name}.${key}`),
    ]);
    next[feature.name] = Object.assign({}, next[feature.name], Object.fromEntries(kept));
  }
  return next;
}
