import { InputError } from '../../../dsp/input-error.ts';
import type { System } from '../../../dsp/system/system.ts';
import type { Feature } from '../../runtime/feature.ts';
import type { LabSupport, Measure } from '../../runtime/measure.ts';
import type { Workspace } from '../../runtime/workspace/schema.ts';
import { stateIn, type WorkspaceFormat } from '../../runtime/workspace/schema.ts';

interface Entry {
  feature: Feature;
  support: LabSupport<unknown>;
}

export type MeasureFacts = Omit<Measure<unknown>, 'take'>;

/** The measures that belong to no feature. */
export const COMMON_MEASURES: Record<string, MeasureFacts> = {
  answer: { label: 'The answer, as a number', usesAnswer: true },
  choice: { label: 'The choice', usesAnswer: true, needs: 'is' },
  setting: { label: 'A setting', needs: 'of', fields: ['of'] },
};

const COMMON_VALUE_WORDS = { true: 'on', false: 'off' };

/** The measures, systems and words that the features offer to labs, gathered in one place. */
export class Catalogue {
  /** Each with the feature whose state it reads. */
  readonly measures: Map<string, { feature: Feature; measure: Measure<unknown> }>;
  readonly systemNames: string[];
  /** All that a check's `of` may be, unless it measures a setting. */
  readonly subjects: string[];
  /** The workspace that a lab's own settings are laid over. */
  readonly labDefaults: Workspace;
  private readonly settingWords: Map<string, string>;
  private readonly valueWords: Map<string, string>;

  static async load(format: WorkspaceFormat): Promise<Catalogue> {
    const entries = format.features.map(async (feature) => ({
      feature,
      support: (await feature.measures?.())?.LAB_SUPPORT ?? { measures: {} },
    }));
    return new Catalogue(format, await Promise.all(entries));
  }

  private constructor(
    readonly format: WorkspaceFormat,
    readonly entries: Entry[],
  ) {
    const supports = entries.map(({ support }) => support);
    const states = entries.map(({ feature, support }) => [feature.name, support.format1Defaults ?? feature.defaults]);
    this.labDefaults = { ...format.first, ...Object.fromEntries(states) };
    this.measures = new Map(
      entries.flatMap(({ feature, support }) =>
        Object.entries(support.measures).map(([name, measure]) => [name, { feature, measure }] as const),
      ),
    );
    this.systemNames = supports.flatMap(({ systems = {} }) => Object.keys(systems));
    this.subjects = [...this.systemNames, ...supports.flatMap(({ otherSubjects = [] }) => otherSubjects)];
    this.settingWords = new Map(supports.flatMap(({ settingWords = {} }) => Object.entries(settingWords)));
    this.valueWords = new Map(
      [COMMON_VALUE_WORDS, ...supports.map(({ valueWords = {} }) => valueWords)].flatMap(Object.entries<string>),
    );
  }

  /** The feature that has a system of this name. */
  ownerOf(name: string): Entry | undefined {
    return this.entries.find(({ support }) => Object.hasOwn(support.systems ?? {}, name));
  }

  system(name: string, workspace: Workspace): System {
    const owner = this.ownerOf(name);
    if (!owner?.support.systems) throw new InputError(`of must be one of ${this.systemNames.join(', ')}.`);
    return owner.support.systems[name].read(stateIn(workspace, owner.feature), workspace.sampleRate);
  }

  /** A setting's path, such as `cancel.line.delayMs`, as words in a sentence. */
  wordsForSetting(path: string): string {
    const key = path.slice(path.lastIndexOf('.') + 1);
    return this.settingWords.get(key) ?? key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  }

  wordsForValue(value: string): string {
    return this.valueWords.get(value) ?? value;
  }

  /** What the student built in the setup that is showing, as text. */
  workIn(workspace: Workspace): string {
    const entry = this.entries.find(({ feature }) => feature.name === workspace.setup);
    return entry?.support.work?.(stateIn(workspace, entry.feature)) ?? '';
  }
}
