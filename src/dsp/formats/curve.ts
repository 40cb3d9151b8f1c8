import { InputError } from '../input-error.ts';
import { type Line, linesOf, numberIn } from './lines.ts';

/** The separator is the first of these that a row has, so a comma separates only where nothing else does. */
function cellsOf(text: string): string[] {
  const bare = text.replace(/\s[#*].*$/, '').replace(/^[,;\s]+(?=[\d"])/, '');
  const quoted = /^".*"$/.test(bare) ? bare.slice(1, -1).split(/"\s*[,;\t]\s*"/) : [];
  if (quoted.length > 1) return quoted;
  const separator = [/;/, /\t/, /,\s|\s,/].find((pattern) => pattern.test(bare)) ?? (/\s/.test(bare) ? /\s+/ : /,/);
  return bare
    .replaceAll('"', '')
    .split(separator)
    .map((cell) => cell.trim().replace(/,$/, ''))
    .filter((cell, k) => k < 2 || cell !== '');
}

function rowOf({ text }: Line): [number, number] | undefined {
  if (text.length > 4096) return undefined;
  const [hz, db] = cellsOf(text).map(numberIn);
  return Number.isFinite(hz) && Number.isFinite(db) ? [hz, db] : undefined;
}

export const looksLikeCurve = (lines: Line[]): boolean => lines.slice(0, 200).filter(rowOf).length >= 2;

/** Rows of frequency, dB and perhaps more, under any heading: a REW measurement, a target or a calibration. */
export function readCurve(bytes: Uint8Array): { hz: Float64Array; db: Float64Array } {
  const rows: [number, number][] = [];
  let stray: Line | undefined;
  let width = 0;
  for (const line of linesOf(bytes)) {
    if (/^[*#%]|^[,;\s"]*$/.test(line.text)) continue;
    const row = rowOf(line);
    const fault = (what: string, at = line) => new InputError(`Line ${at.number}: “${at.text.slice(0, 40)}” ${what}.`);
    // Text may stand above the rows and below them, but between them it is a damaged row.
    if (!row && rows.length > 0 && /^[-+"]?[\d.]/.test(line.text)) throw fault('is not a frequency and a level');
    if (!row) stray ??= rows.length > 0 ? line : undefined;
    else if (stray) throw fault('is not a frequency and a level', stray);
    else {
      const cells = cellsOf(line.text);
      width ||= cells.length;
      const mayBeDecimal = /^[-+\d,]+$/.test(line.text) && (cells.length > 3 || cells.length !== width);
      if (mayBeDecimal) throw fault('has commas that could be decimal marks or separators. Use tabs or semicolons');
      if (row[0] < 0) throw fault('has a negative frequency');
      rows.push(row);
    }
  }
  if (rows.length < 2)
    throw new InputError('This is not a response curve. It needs at least two rows of a frequency and a level in dB.');
  rows.sort((a, b) => a[0] - b[0]);
  return { hz: Float64Array.from(rows, ([hz]) => hz), db: Float64Array.from(rows, ([, db]) => db) };
}
