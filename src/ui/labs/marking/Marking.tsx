import './styles.css';
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { Alert } from '../../kit/Alert.tsx';
import { Dialog } from '../../kit/Dialog.tsx';
import { pickFiles } from '../../kit/files.ts';
import { counted } from '../../kit/format.ts';
import { Icon } from '../../kit/Icon.tsx';
import { complain } from '../../kit/messages.ts';
import { saveCsv } from '../../widgets/plots/export.ts';
import { openClassFiles } from '../class-files.ts';
import { Findings } from '../Findings.tsx';
import type { StepMark } from './mark-report.ts';
import {
  cancelMarking,
  clearMarks,
  finishedCount,
  type MarkedReport,
  marked,
  openWork,
  refused,
  resumeMarking,
  running,
  showsMarking,
  unfinished,
} from './store.ts';
import { byLab, csvTable, passedCount } from './table.ts';

const SIGNS: Record<StepMark['status'], JSX.Element | string> = {
  passed: <Icon name="good" />,
  failed: <Icon name="close" />,
  'not done': '–',
  'no work': '?',
};

/** It outlasts the dialog, so that a teacher who has opened some work comes back to the same place. */
const chosen = signal<{ file: File; index: number } | undefined>(undefined);

function Row({ report }: { report: MarkedReport }): JSX.Element {
  const { student, id, steps, remarks, file } = report;
  return (
    <tr>
      <th scope="row">{student}</th>
      <td>{id}</td>
      {steps.map(({ status }, index) => (
        <td key={index} class="step-cell">
          <button
            type="button"
            class={`icon-button ${status.replace(' ', '-')}`}
            aria-label={`${student}, step ${index + 1}: ${status}`}
            title={`Step ${index + 1}: ${status}`}
            aria-pressed={chosen.value?.file === file && chosen.value.index === index}
            onClick={() => {
              chosen.value = { file, index };
            }}
          >
            {SIGNS[status]}
          </button>
        </td>
      ))}
      <td class="total">
        {passedCount(report)} of {steps.length}
      </td>
      <td class="remarks">{remarks.join(' ')}</td>
    </tr>
  );
}

const LabTable = ({ rows }: { rows: MarkedReport[] }): JSX.Element => (
  <table>
    <caption>{rows[0].labTitle}</caption>
    <thead>
      <tr>
        <th scope="col">Name</th>
        <th scope="col">ID</th>
        {rows[0].steps.map((_, k) => (
          <th key={k} scope="col" class="step-cell">
            {k + 1}
          </th>
        ))}
        <th scope="col">Passed</th>
        <th scope="col">Remarks</th>
      </tr>
    </thead>
    <tbody>
      {rows.map((report, k) => (
        <Row key={k} report={report} />
      ))}
    </tbody>
  </table>
);

function Work(): JSX.Element {
  const report = marked.value.find(({ file }) => file === chosen.value?.file);
  const index = chosen.value?.index ?? 0;
  if (!report) return <p class="quiet">Click a step in the table to see the work behind it.</p>;
  const { status, task, answer, work, findings, hasWorkspace } = report.steps[index];
  return (
    <>
      <h3>
        {report.student}, step {index + 1}: {status}
      </h3>
      <p class="aside">
        {report.file.name}, saved {new Date(report.savedAt).toLocaleString()}
      </p>
      <p>{task}</p>
      {answer && (
        <p>
          Answer: <b>{answer}</b>
        </p>
      )}
      {work && <pre>{work}</pre>}
      <Findings findings={findings} />
      {hasWorkspace && (
        <button type="button" class="outlined" onClick={() => openWork(report, index).catch(complain)}>
          Open this work
        </button>
      )}
    </>
  );
}

function Progress(): JSX.Element {
  const left = unfinished.value.length;
  const done = finishedCount.value;
  if (left === 0) return <span role="status">{counted(marked.value.length, 'report')} marked.</span>;
  const isRunning = running.value.length > 0;
  return (
    <>
      <progress aria-label="Reports marked" value={done} max={done + left} />
      <span>{isRunning ? `${done} of ${done + left}` : `Cancelled, with ${counted(left, 'report')} left.`}</span>
      <button type="button" class="outlined" onClick={isRunning ? cancelMarking : resumeMarking}>
        {isRunning ? 'Cancel' : 'Go on'}
      </button>
    </>
  );
}

export function Marking(): JSX.Element {
  const reports = marked.value;
  const isEmpty = reports.length + refused.value.length + unfinished.value.length === 0;
  const close = () => {
    showsMarking.value = false;
  };
  return (
    <Dialog title="Mark reports" class="marking" onClose={close}>
      <div class="row">
        <button
          type="button"
          class={isEmpty ? 'primary' : 'outlined'}
          onClick={() => pickFiles('', (files) => openClassFiles(files).catch(complain))}
        >
          Add reports…
        </button>
        <button
          type="button"
          class="outlined"
          disabled={reports.length === 0}
          onClick={() =>
            saveCsv(
              'marks',
              ...csvTable(reports, [
                ...refused.value,
                ...unfinished.value.map((file) => ({ file, reason: 'It was not reached.' })),
              ]),
            )
          }
        >
          Save as CSV
        </button>
        <button type="button" class="outlined" disabled={isEmpty} onClick={clearMarks}>
          Clear
        </button>
        {!isEmpty && <Progress />}
      </div>
      <p class="aside">
        Drop your class’s HTML reports here, with the lab’s file if it is your own. Each step is checked again from the
        student’s work, so a tick in a report counts for nothing. The table lasts until you close the page.
      </p>
      <div class="marks">
        <div class="tables">
          {refused.value.map(({ file, reason }, k) => (
            <Alert key={k} tone="error">
              <b>{file.name}</b> is not marked. {reason}
            </Alert>
          ))}
          {byLab(reports).map((rows) => (
            <LabTable key={rows[0].labTitle} rows={rows} />
          ))}
        </div>
        {reports.length > 0 && (
          <section class="work" aria-label="The chosen work">
            <Work />
          </section>
        )}
      </div>
    </Dialog>
  );
}
