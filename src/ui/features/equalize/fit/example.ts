import { runJob } from '../../../runtime/worker/job.ts';
import { EQUALIZE } from '../index.ts';
import { changeFit } from '../state.ts';

export async function loadSyntheticHeadphone(): Promise<void> {
  const curves = await runJob(EQUALIZE, 'Making the example', (tasks) => tasks.exampleCurves());
  if (curves) changeFit(curves);
}
