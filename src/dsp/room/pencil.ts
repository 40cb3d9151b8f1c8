import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Complex } from '../algebra/complex.ts';

/** The matrix pencil (Hua and Sarkar, 1990): the poles of a sum of damped sinusoids, from the shifts of its samples. */
export class Pencil {
  /** Of the Hankel matrix's Gram matrix, largest first. */
  readonly strengths: number[];
  private readonly vectors: Matrix;

  constructor(
    samples: Float64Array,
    private readonly width: number,
  ) {
    const rows = samples.length - width + 1;
    const gram = new Matrix(width, width);
    for (let lag = 0; lag < width; lag++) {
      let sum = 0;
      for (let n = 0; n < rows; n++) sum += samples[n] * samples[n + lag];
      for (let i = 0; i + lag < width; i++) {
        gram.set(i, i + lag, sum).set(i + lag, i, sum);
        if (i + lag + 1 < width) sum += samples[i + rows] * samples[i + rows + lag] - samples[i] * samples[i + lag];
      }
    }
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
    this.strengths = realEigenvalues.toReversed();
    this.vectors = eigenvectorMatrix;
  }

  /** Those of a model of this order that lie in the upper half plane. */
  poles(order: number): Complex[] {
    const { vectors, width } = this;
    const [early, late] = [0, 1].map((shift) => vectors.subMatrix(shift, width - 2 + shift, width - order, width - 1));
    // The columns are orthonormal but for the row that was dropped, so least squares needs no inverse.
    const [shifted, dropped] = [
      early.transpose().mmul(late),
      vectors.subMatrix(width - 1, width - 1, width - order, width - 1),
    ];
    const mended = dropped
      .transpose()
      .mmul(dropped.mmul(shifted))
      .div(Math.max(1e-12, 1 - dropped.norm() ** 2));
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(shifted.add(mended));
    return realEigenvalues.map((re, k) => ({ re, im: imaginaryEigenvalues[k] })).filter(({ im }) => im > 0);
  }
}
