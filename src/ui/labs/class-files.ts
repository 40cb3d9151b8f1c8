import { complain } from '../kit/messages.ts';
import { markReports, takeRefused } from './marking/store.ts';
import { addLab } from './store.ts';

/** A class's reports, perhaps with the file of their lab. Whatever else is among them gets named as no report. */
export async function openClassFiles(files: File[]): Promise<void> {
  const reports: File[] = [];
  for (const file of files) {
    const isLab = /\.json$/i.test(file.name) && (await addLab(file).then(() => true, complain));
    if (!isLab) reports.push(file);
  }
  await markReports(reports.length < files.length ? [...takeRefused(), ...reports] : reports);
}
