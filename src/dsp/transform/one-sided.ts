// Books leave the step out of a one-sided signal. This puts it in, so that the page can show where it was assumed.
import { childrenOf, type Expression, type Node } from '../notation/syntax.ts';
import { knownOf } from './linear-combination.ts';
import type { SignalText } from './read-signals.ts';
import { isEmptyRegion, regionOf } from './region.ts';

const fromZero = (node: Expression): Expression => ({ ...node, kind: 'call', name: 'fromzero', args: [node] });

/** Single values, such as x(-1) = 2, stay as they are given. */
function started(node: Expression): Expression {
  const isValue = (condition: Expression) => condition.kind === 'call' && condition.name === 'equal';
  if (node.kind !== 'call' || node.name !== 'cases' || !node.args.every((arg, k) => k % 2 === 0 || isValue(arg)))
    return fromZero(node);
  return { ...node, args: [...node.args.slice(0, -1), fromZero(node.args[node.args.length - 1])] };
}

/**
 * Whether an expression reaches back for ever only because nothing stops it, and so is meant from time zero on. In n,
 * one that has a two-sided transform, such as 1 - u(n - 3), is taken at its word unless it `isInput`.
 */
function lacksItsStep(text: SignalText, node: Expression, isInput: boolean): boolean {
  text.past = undefined;
  const { known, unknowns } = text.read(node);
  if (unknowns.size > 0 || known.segments[0].modes.length === 0 || text.past === 'stated') return false;
  if (isEmptyRegion(regionOf(known))) return true;
  return !text.past && (isInput || text.letter !== 'n') && !known.startingAt(0).isZero;
}

/** Those within another one are left out. */
const convolutionsIn = (node: Expression): Node<'call'>[] =>
  node.kind === 'call' && node.name === 'conv' ? [node] : childrenOf(node).flatMap(convolutionsIn);

/**
 * Starts at time zero what would have no transform otherwise, and returns whether there was any such signal. With
 * `areInputs`, the signals drive a system; without, the last one is the signal that is asked about.
 */
export function startAtZero(text: SignalText, areInputs: boolean): boolean {
  const { statements } = text.parsed;
  const asked = areInputs ? undefined : text.asked;
  const rightOf = (statement: (typeof statements)[number]) =>
    statement.kind === 'equation' ? statement.right : statement.value;
  const convolutions = statements.flatMap((statement) => convolutionsIn(rightOf(statement)));
  if (asked && convolutions.length === 0 && !lacksItsStep(text, rightOf(asked), false)) return false;
  let isAssumed = false;
  const mended = (node: Expression, isInput: boolean) => {
    for (const { args } of convolutionsIn(node)) args.splice(0, args.length, ...args.map((arg) => mended(arg, true)));
    if (!lacksItsStep(text, node, isInput)) return node;
    isAssumed = true;
    return started(node);
  };
  for (const definition of text.signals.values())
    if (definition !== asked) definition.right = mended(definition.right, true);
  if (!asked) return isAssumed;
  let node = mended(rightOf(asked), false);
  // The one-sided transform of x(k + 1) leaves out what the shift moves before zero.
  text.past = undefined;
  const signal = knownOf(text.read(node));
  if (isAssumed && convolutions.length === 0 && !text.past && signal.start < 0 && node === rightOf(asked))
    node = fromZero(node);
  if (asked.kind === 'equation') asked.right = node;
  else asked.value = node;
  return isAssumed;
}
