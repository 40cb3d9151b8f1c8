import type { JSX } from 'preact';
import { Alert } from '../kit/Alert.tsx';
import type { Finding } from '../runtime/measure.ts';

/** What is not met comes first, since the panel may be too short for all. */
export const Findings = ({ findings, isBusy }: { findings: Finding[]; isBusy?: boolean }): JSX.Element => (
  <div class="findings" role="status" aria-busy={isBusy}>
    {findings
      .toSorted((a, b) => Number(a.passed) - Number(b.passed))
      .map(({ passed, text, advice }) => (
        <Alert key={text} tone={passed ? 'good' : 'warning'}>
          <b>{passed ? 'Met.' : 'Not yet.'}</b> {text} {advice && <p class="advice">{advice}</p>}
        </Alert>
      ))}
  </div>
);
