import type { StateSpace } from '../system/state-space.ts';
import type { System, Variable } from '../system/system.ts';
import type { Value } from './values.ts';

export interface Call {
  args: Value[];
  sampleRate: number;
  /** Converts one argument, and points at it if it is of the wrong kind. */
  read<T>(index: number, convert: (value: Value) => T): T;
  remark(message: string): void;
  /** Says which variable the result is in. */
  isIn(variable: Variable): void;
  keep(model: StateSpace): void;
}

export interface SystemFunction {
  /** Shown when the number of arguments is wrong. Optional ones end in `?`. */
  parameters: string[];
  build(call: Call): System | Value;
}
