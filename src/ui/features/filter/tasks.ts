import { lazyTask, withOutcome } from '../../runtime/worker/task.ts';
import { filterReport as report } from '../../widgets/system/filter-report.ts';

export const filterReport = withOutcome(report);
export const renderFile = lazyTask(async () => (await import('../../../dsp/formats/render-file.ts')).renderFile);
export const pingOf = lazyTask(async () => (await import('../../../dsp/monitor/ping.ts')).pingOf);
export const exportText = lazyTask(async () => (await import('../../widgets/system/export.ts')).exportText);
export const comparedReport = withOutcome(lazyTask(async () => (await import('./comparison.ts')).comparedReport));
export const codeOf = lazyTask(async () => (await import('./comparison.ts')).codeOf);
