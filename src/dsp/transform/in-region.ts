// A system in a region of convergence that is not the right-sided one.
import type { Verdict } from '../system/stability.ts';
import type { System } from '../system/system.ts';
import { fromZeroOn, type Piece, sideOf } from './closed-form.ts';
import { rationalTransformOf } from './forward.ts';
import { closedFormOf } from './inverse.ts';
import { piecewiseOf } from './piecewise.ts';
import type { Region } from './transform.ts';

/** A right-sided mode must decay as time goes on, and a left-sided one as it goes back. */
export function verdictInRegion(system: System, region: Region): Verdict {
  const { pieces, variable } = closedFormOf(system, region);
  const growth = ({ pole, side }: Piece) => sideOf(variable, pole) * (side === 'right' ? 1 : -1);
  if (pieces.some((piece) => growth(piece) > 0 || (growth(piece) === 0 && piece.polynomial.length > 1)))
    return 'unstable';
  return pieces.some((piece) => growth(piece) === 0) ? 'marginal' : 'stable';
}

/** The system whose impulse response is this one's from time zero on. */
export function causalPart(system: System, region: Region): System {
  const form = closedFormOf(system, region);
  const smooth = piecewiseOf(form).startingAt(0).toClosedForm();
  return rationalTransformOf({ ...smooth, impulses: [...smooth.impulses, ...fromZeroOn(form).impulses] });
}
