import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Values } from '../../../src/ui/labs/grading/values.ts';
import { reportJson } from '../../../src/ui/labs/marking/report-data.ts';
import { csvTable } from '../../../src/ui/labs/marking/table.ts';
import { idOf, keyOf, parseProgress } from '../../../src/ui/labs/progress.ts';
import { recordingOf, samplesOf } from '../../../src/ui/runtime/workspace/recording.ts';
import { FIRST_WORKSPACE, loadLabTasks } from '../../support/features.ts';

const tasks = await loadLabTasks();
const lab = tasks.readLab(readFileSync('test/samples/lab-2.json', 'utf8'));

function resultsOf(student, own = lab) {
  const values = new Values(own, keyOf(student));
  const workspace = tasks.setUpStep(own, 0, keyOf(student), FIRST_WORKSPACE);
  const text = values.text('butter(6, {{1.3 edge}})');
  return [
    { passed: true, tries: 1, answer: values.text('2pi*{{edge}}/48000'), workspace },
    { passed: true, tries: 2, answer: '', workspace: { ...workspace, filter: { text } } },
  ];
}

const htmlOf = async (student, results = resultsOf(student), own = lab) =>
  `<!doctype html><script type="application/json" id="hearz-report">${await reportJson(own, student, '007', results)}</script>`;
const mark = (html, labs = [lab]) => tasks.markReport(new Blob([html]), labs);
const statusesOf = ({ value }) => value.steps.map(({ status }) => status);

describe('format 1 of a report, and format 2 of a lab and of progress', () => {
  it('marks the sample', async () => {
    const outcome = await mark(readFileSync('test/samples/report-1.html'));
    expect(outcome.value).toMatchObject({ student: 'Zoë Müller', id: '007', labTitle: 'Keep the bass', remarks: [] });
    expect(statusesOf(outcome)).toEqual(['passed', 'passed']);
  });

  it('opens the samples whole', () => {
    expect(lab).toEqual(JSON.parse(readFileSync('test/samples/lab-2.json', 'utf8')));
    const saved = JSON.parse(readFileSync('test/samples/progress-2.json', 'utf8'));
    expect(parseProgress(saved)).toEqual(saved);
    expect(idOf(saved)).toBe('007');
  });
});

it('counts the work and not the tick', async () => {
  const [first, second] = resultsOf('Ada');
  const edited = await mark(
    await htmlOf('Ada', [
      { ...first, passed: false },
      { ...second, workspace: first.workspace },
    ]),
  );
  expect(statusesOf(edited)).toEqual(['passed', 'failed']);
  expect(edited.value.remarks).toEqual(['Step 2: ticked in the report, but the work does not pass.']);
});

it('fails a report whose name was changed to one with other numbers', async () => {
  const edgeOf = (name) => new Values(lab, name).number('edge');
  const other = [...'bcdef'].find((name) => edgeOf(name) !== edgeOf('ada'));
  expect(statusesOf(await mark(await htmlOf(other, resultsOf('Ada'))))[0]).toBe('failed');
});

it('marks by the teacher’s copy of a lab that the student has loosened, or has under a numbered title', async () => {
  const loose = {
    ...lab,
    steps: lab.steps.map((step) => ({ ...step, checks: [{ measure: 'verdict', is: 'stable' }] })),
  };
  const untouched = { ...resultsOf('Ada')[0], answer: '1' };
  const loosened = await mark(await htmlOf('Ada', [untouched, untouched], loose));
  expect([statusesOf(loosened), loosened.value.remarks[1]]).toEqual([
    ['failed', 'failed'],
    'Done on another version of the lab.',
  ]);
  const numbered = { ...lab, title: 'Keep the bass (2)' };
  for (const name of 'abcd')
    expect(statusesOf(await mark(await htmlOf(name, resultsOf(name, numbered), numbered)))).toEqual([
      'passed',
      'passed',
    ]);
});

it('checks an answer from an earlier hearz, and says where that kept no work', async () => {
  const older = resultsOf('Ada').map((result) => ({ ...result, workspace: undefined }));
  expect(statusesOf(await mark(await htmlOf('Ada', older)))).toEqual(['passed', 'no work']);
  expect(statusesOf(await mark(await htmlOf('Ada', [])))).toEqual(['not done', 'not done']);
});

it('carries a measurement once, however many steps hold it', async () => {
  const samples = Float32Array.from({ length: 3000 }, (_, n) => n);
  const data = { sampleRate: 8000, samples: recordingOf(samples), noise: { hz: [1], db: [-200] } };
  const measurements = [{ name: '', shown: true, origin: 'file', isCorrected: false, warnings: [], data }];
  const results = resultsOf('Ada').map((one) => ({
    ...one,
    workspace: { ...one.workspace, room: { ...one.workspace.room, measurements } },
  }));
  const html = await htmlOf('Ada', results);
  expect(html.length - (await htmlOf('Ada')).length).toBeLessThan(17_000);
  const { room } = await tasks.workInReport(new Blob([html]), 1);
  expect(await samplesOf(room.measurements[0].data.samples)).toEqual(samples);
});

it('keeps a name as text, through another encoding too', async () => {
  const name = '</script><!-- Zoë 李';
  const html = await htmlOf(name);
  for (const bytes of [html, Buffer.from(`\ufeff${html}`, 'utf16le'), Buffer.from(html, 'latin1')])
    expect((await mark(bytes)).value.student).toBe(name);
});

it.each([
  [(html) => html.slice(0, 900), /damaged or cut short/],
  [() => '%PDF-1.7', /not a hearz report/],
  [() => '<p>Passed 5 of 5 steps.', /earlier hearz/],
  [(html) => html.replace('"version":1', '"version":2'), /newer hearz/],
  [(html) => html.replace('"student":"Ada"', '"student":" "'), /student is missing or wrong/],
  [(html) => html.replace('"sampleRate":48000', '"sampleRate":1'), /step 1 is damaged: sampleRate/],
  [(html) => html.replace('Keep the bass', 'Another'), /lab “Another”. Open that lab’s file/],
])('names what is wrong with a report (%#)', async (damaged, message) => {
  expect((await mark(damaged(await htmlOf('Ada')))).mistake.message).toMatch(message);
});

it('sorts the table by name, and remarks on a name that comes twice', async () => {
  const marks = await Promise.all(
    [['bob'], ['Ada'], ['Bob ', []]].map(async (args) => ({
      ...(await mark(await htmlOf(...args))).value,
      file: { name: 'f' },
    })),
  );
  const [headings, rows] = csvTable(marks);
  expect(
    csvTable(marks, [{ file: { name: 'cut.html' }, reason: 'Cut.' }])[1][3].slice(headings.indexOf('File')),
  ).toEqual(['cut.html', 'Not marked. Cut.']);
  expect(headings.slice(0, 7)).toEqual(['Name', 'ID', 'Lab', 'Passed', 'Steps', 'Step 1', 'Step 2']);
  expect(rows[0].slice(0, 7)).toEqual(['Ada', '007', 'Keep the bass', 2, 2, 1, 1]);
  expect(rows.map((row) => row.at(-1) !== '')).toEqual([false, true, true]);
  expect(rows.find(([name]) => name === 'Bob ').slice(3, 7)).toEqual([0, 2, null, null]);
});
