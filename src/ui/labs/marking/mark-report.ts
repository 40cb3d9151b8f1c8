// Runs in the worker.
import { decodeText } from '../../../dsp/formats/text.ts';
import { InputError } from '../../../dsp/input-error.ts';
import type { Finding } from '../../runtime/measure.ts';
import type { Workspace } from '../../runtime/workspace/schema.ts';
import type { Catalogue } from '../grading/catalogue.ts';
import { checkStep } from '../grading/checks.ts';
import { startOf } from '../grading/start.ts';
import { Values } from '../grading/values.ts';
import { wordsOf } from '../grading/words.ts';
import { fingerprintOf, type Lab, unnumbered } from '../lab.ts';
import { keyOf } from '../progress.ts';
import { MAX_REPORT_BYTES, type ReportData, readReport, savedWorkspace } from './report-data.ts';

const MAX_WORK_LENGTH = 2000;

export interface StepMark {
  /** `no work` is a step that an earlier hearz passed, which kept nothing that could be checked again. */
  status: 'passed' | 'failed' | 'not done' | 'no work';
  /** The task, with this student's numbers. */
  task: string;
  answer: string;
  work: string;
  findings: Finding[];
  hasWorkspace: boolean;
}

export interface Mark extends Pick<ReportData, 'student' | 'id' | 'savedAt'> {
  /** The title of the teacher's copy. */
  labTitle: string;
  steps: StepMark[];
  remarks: string[];
}

async function reportIn(file: Blob): Promise<ReportData> {
  if (file.size > MAX_REPORT_BYTES) throw new InputError(`It is past the limit of ${MAX_REPORT_BYTES / 2 ** 20} MB.`);
  return readReport(decodeText(new Uint8Array(await file.arrayBuffer())));
}

function labFor({ lab: { title, fingerprint } }: ReportData, labs: Lab[]): Lab {
  const namesakes = labs.filter((lab) => unnumbered(lab.title) === unnumbered(title));
  const lab =
    namesakes.find((one) => fingerprintOf(one) === fingerprint) ??
    namesakes.find((one) => one.title === title) ??
    namesakes[0];
  if (!lab) throw new InputError(`It is of the lab “${title}”. Open that lab’s file with Add reports.`);
  return lab;
}

const workspaceOf = (report: ReportData, index: number, { format }: Catalogue): Workspace =>
  format.check(savedWorkspace(report, index), `The work of step ${index + 1}`);

async function markStep(
  report: ReportData,
  lab: Lab,
  index: number,
  values: Values,
  catalogue: Catalogue,
): Promise<StepMark> {
  const { text = '', question = '' } = wordsOf(lab.steps[index], values);
  const saved = report.steps[index];
  const mark = {
    task: `${text} ${question}`.trim(),
    answer: saved?.answer ?? '',
    hasWorkspace: saved?.workspace !== undefined,
  };
  if (!saved) return { ...mark, status: 'not done', work: '', findings: [] };
  // An answer can be checked without the work.
  const workspace = mark.hasWorkspace ? workspaceOf(report, index, catalogue) : startOf(lab, index, values, catalogue);
  const findings = await checkStep(lab, index, values, { workspace, answer: mark.answer }, catalogue);
  const status = findings.every(({ passed }) => passed) ? 'passed' : 'failed';
  if (mark.hasWorkspace)
    return { ...mark, status, findings, work: catalogue.workIn(workspace).slice(0, MAX_WORK_LENGTH).trim() };
  if (status === 'passed') return { ...mark, status, findings, work: '' };
  return { ...mark, status: saved.passed ? 'no work' : 'failed', work: '', findings: [] };
}

function aboutSteps(indices: number[], remark: string): string[] {
  if (indices.length === 0) return [];
  return [`${indices.length === 1 ? 'Step' : 'Steps'} ${indices.map((k) => k + 1).join(', ')}: ${remark}`];
}

/** Checks every step again from its work. Throws an InputError for a report that cannot be marked. */
export async function markReport(file: Blob, labs: Lab[], catalogue: Catalogue): Promise<Mark> {
  const report = await reportIn(file);
  const lab = labFor(report, labs);
  // The numbers were drawn from the title that the student's copy had.
  const values = new Values({ ...lab, title: report.lab.title }, keyOf(report.student));
  const steps: StepMark[] = [];
  for (const index of lab.steps.keys()) steps.push(await markStep(report, lab, index, values, catalogue));
  const ticked = (wanted: StepMark['status']) =>
    steps.flatMap(({ status }, k) => (status === wanted && report.steps[k]?.passed ? k : []));
  const remarks = [
    ...aboutSteps(ticked('failed'), 'ticked in the report, but the work does not pass.'),
    ...aboutSteps(ticked('no work'), 'ticked, but without work to check.'),
    ...(fingerprintOf(lab) === report.lab.fingerprint ? [] : ['Done on another version of the lab.']),
  ];
  return { student: report.student, id: report.id, savedAt: report.savedAt, labTitle: lab.title, steps, remarks };
}

export const workInReport = async (file: Blob, index: number, catalogue: Catalogue): Promise<Workspace> =>
  workspaceOf(await reportIn(file), index, catalogue);
