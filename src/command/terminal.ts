// All that is not a result goes to standard error, so that results can be piped.

const BAR_WIDTH = 24;
const ERASE_LINE = '\r\x1b[K';
let shown = '';

/** A file's name or contents may hold line breaks and escape codes. */
const printable = (text: string): string => text.replace(/\p{Cc}+/gu, ' ');

/** Shows one line that the next replaces, on a terminal only. An empty one erases it. */
export function showStatus(status: string): void {
  if (!process.stderr.isTTY || status === shown) return;
  shown = status;
  process.stderr.write(ERASE_LINE + status);
}

export function showProgress(label: string, fraction: number): void {
  const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
  showStatus(`${label} [${bar}] ${Math.floor(100 * fraction)} %`);
}

export function tell(message: string): void {
  showStatus('');
  console.error(`hearz: ${printable(message)}`);
}
