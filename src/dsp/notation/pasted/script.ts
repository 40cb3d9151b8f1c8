// MATLAB and Python scripts. The filter and the values that it depends on are kept, and the rest is reported.
import { errorAt, excerpt } from '../syntax.ts';
import { DESIGN_NAMES, designInNotation, type PastedCall } from './design-calls.ts';
import { type Draft, type Edit, spanOf } from './draft.ts';
import { closingBracket, type Line, splitOutsideBrackets } from './lines.ts';

/** Functions whose first two arguments are b and a. */
const TAKES_LISTS = 'l?filter|filtfilt|freqz|fvtool|impz|stepz|grpdelay|tf2sos|tf2zpk?';
/** Functions that only run, show or convert a filter that is given before. */
const TAKES_FILTER = 'sosfilt|sosfiltfilt|sosfreqz|zplane|zpk?2sos|zpk?2tf|sos2tf|group_delay';
const USE = new RegExp(`^(?:${TAKES_LISTS}|${TAKES_FILTER})$`);
const USE_OF_LISTS = new RegExp(`^(?:${TAKES_LISTS})$`);
const DESIGN = new RegExp(`^(?:${DESIGN_NAMES})$`);
/** Statements that cannot change a filter. */
const IRRELEVANT =
  /^(?:(?:plt|ax\w*|fig)\.|(?:pkg|clc|clear|close|format|figure|grid|hold|axis|(?:sub)?plot|stem|semilog[xy]|title|[xy]l(?:abel|im)|legend|disp|f?printf?|soundsc)\b|(?:bode|pzmap|step|impulse)\(\w+\)$)/;
const MENTIONS_SCRIPT = new RegExp(
  String.raw`\b(?:${DESIGN_NAMES}|${TAKES_LISTS}|${TAKES_FILTER}|clc|clear|pkg|format|figure|plot|stem|print|disp|bode|pzmap)\b`,
);
/** A module's name, results that are unpacked without brackets, or a keyword argument. */
const PYTHON =
  /\bscipy\b|\b(?:signal|sig|sps?)\.|^ *\(?\w+, *\w[\w, )]*=|[(,]\s*(?:btype|output|Wn|fs|Q) *=[^=;\n]*[,)]/m;
const OWN_DESIGN = /^(?:butter|cheby.|ellip|bessel|fir1|firls|firpm)$/;
/** Edges of at most one, or divided by something. MATLAB's FIR designs have one result, so only these tell them. */
const IN_NYQUISTS = /^(?:[[\], ]|0?\.\d+|[01](?:\.0*)?(?![\d.]))+$|\/ *\(? *[a-z]|^Wn?$/i;
const ASSIGNMENT = /^([\w\s,~[\]()]+?)[-+*/]?=(?!=)\s*/;
const CALL = /^((?:\w+\.)*)(\w+) *\(/;

interface ScriptStatement extends Line {
  targets: string[];
  /** The right-hand side. */
  value: string;
  call?: PastedCall;
}

const namesIn = (code: string): string[] => code.match(/\b[a-z_]\w*\b(?! *=)/gi) ?? [];

function parse(text: string, line: Line): ScriptStatement {
  const [left = '', names = ''] = ASSIGNMENT.exec(line.text) ?? [];
  const isAssignment = left !== '' && !/\([^)]*$/.test(left);
  const value = line.text.slice(isAssignment ? left.length : 0);
  const targets = isAssignment ? namesIn(names.replace(/\b[([].*/, '')) : [];
  const head = CALL.exec(value);
  const start = line.end - value.length;
  // The call is the whole value only if its bracket closes at the end.
  if (!head || closingBracket(value, 0) !== value.length - 1) return { ...line, targets, value };
  const args = splitOutsideBrackets(text, ',', start + head[0].length, line.end - 1);
  return { ...line, targets, value, call: { name: head[2], args, start, end: line.end } };
}

/** The b and a that a call such as filter(b, a, x) is given. */
function listsOf({ call }: ScriptStatement): Line[] {
  const [b, a] = call && USE_OF_LISTS.test(call.name) ? call.args : [];
  if (!call || !a || /^sos|=/i.test(b.text) || /=|^["']/.test(a.text)) return [];
  // The 512 of freqz(b, 512) is meant as a number of points.
  return !call.name.includes('filt') && Number(a.text) > 1 ? [] : [b, a];
}

const listNames = (statement: ScriptStatement): string =>
  listsOf(statement)
    .map(({ text }) => text)
    .join();

/** Whether a statement only runs, shows or converts the filter. `defined` are the script's own names. */
function isHarmless({ value, call }: ScriptStatement, defined: Set<string>): boolean {
  if (call && USE.test(call.name)) return true;
  const hasSecondStatement = splitOutsideBrackets(value, ',').some((part, k) => k > 0 && part.text.includes('='));
  return IRRELEVANT.test(value) && !defined.has(namesIn(value)[0]) && !hasSecondStatement;
}

/** The script's one design, if it has any. A bare butter(4, 4800) is the notation's own, in Hz, and does not count. */
function findDesign(
  text: string,
  statements: ScriptStatement[],
  isPython: boolean,
): (ScriptStatement & Edit) | undefined {
  const [design, second] = statements.flatMap((statement) => {
    const { call, targets } = statement;
    if (!call || !DESIGN.test(call.name)) return [];
    const isMatlabFir =
      targets.length === 1 && call.name.startsWith('fir') && IN_NYQUISTS.test(call.args[1]?.text ?? '');
    const isOwn = !isPython && targets.length < 2 && OWN_DESIGN.test(call.name) && !isMatlabFir;
    return isOwn ? [] : { ...statement, by: designInNotation(text, call, isPython) };
  });
  if (second) throw errorAt(second, 'This is a second filter. Paste one at a time.');
  const nested = !design && /\bsignal\.(?:butter|cheby.|ellip|bessel|firls)/.exec(text);
  if (nested) throw errorAt(spanOf(nested), 'Paste the design as a statement of its own.');
  return design;
}

/** The first call such as filter(b, a, x), as the notation's filt(b, a). */
function findUse(statements: ScriptStatement[], converted: string[]): (ScriptStatement & Edit) | undefined {
  const user = statements.find((statement) => listNames(statement) && !converted.includes(listNames(statement)));
  if (!user) return undefined;
  const [b, a] = listsOf(user);
  return { ...user, by: ['filt(', b, ',', a, ')'] };
}

export function readScript(draft: Draft): void {
  if (!MENTIONS_SCRIPT.test(draft.text)) return;
  draft.text = draft.text.replace(/(?:\.\.\.|\\) *\n/g, (mark) => ' '.repeat(mark.length));
  const { text } = draft;
  const isPython = PYTHON.test(text);
  const statements = splitOutsideBrackets(text, ';\n')
    .filter((line) => !/^(?:from \S+ )?import /.test(line.text))
    .map((line) => parse(text, line));
  const conversions = statements.filter(({ call }) => call?.name.includes('2') && USE.test(call.name));
  const design = findDesign(text, statements, isPython);
  /** The lists of names, such as "b,a", that hold the filter. */
  const holders = [...conversions, ...(design ? [design] : [])].map(({ targets }) => targets.join());
  const source = design ?? findUse(statements, holders);
  const outputs = new Set(holders.join().split(','));
  const defined = new Set(statements.flatMap(({ targets }) => targets));
  const needed = new Set(source ? namesIn(design ? design.value : listNames(source)) : []);
  if (source && !design) holders.push(listNames(source));

  // From the last statement to the first, so that each needed name brings in those that it is computed from.
  const edits: Edit[] = [];
  for (const statement of statements.toReversed()) {
    const { targets, value, call, start } = statement;
    const names = namesIn(value);
    const isNeeded = targets.some((name) => needed.has(name));
    const isModel = design && call?.args.length === 3 && value.replace(/\s/g, '').startsWith(`tf(${design.targets},`);
    if (listNames(statement) && !holders.includes(listNames(statement)))
      throw errorAt(statement, 'This runs a second filter. Paste one at a time.');
    if (call?.name.endsWith('filtfilt')) draft.skipped.push(`the backward pass of ${call.name}`);
    if (start === source?.start) edits.push(source);
    else if (!isNeeded && (isModel || isHarmless(statement, defined))) edits.push({ ...statement, by: [] });
    else if (!source) continue;
    else if (isNeeded && start < source.start) for (const name of names) needed.add(name);
    else if (targets.length === 0 || [...targets, ...names].some((name) => outputs.has(name)))
      throw errorAt(
        statement,
        'hearz cannot tell what this does to the filter. Leave it out, or paste the coefficients.',
      );
    else if (!/^fs *= *[\d.e]+$/i.test(statement.text)) {
      draft.skipped.push(excerpt(statement.text));
      edits.push({ ...statement, by: [] });
    }
  }
  draft.apply(isPython ? 'SciPy code' : 'MATLAB code', edits.reverse());
  if (!design) return;
  draft.dialect = `${isPython ? "SciPy's" : "MATLAB's"} ${design.call?.name}`;
  draft.statedRate ??= Number(/\bfs *= *([\d.e]+) *[,)]/.exec(design.value)?.[1]) || undefined;
}
