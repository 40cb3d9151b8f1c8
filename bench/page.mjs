import { gzipSync } from 'node:zlib';

/** Runs in the page: the milliseconds from each of 60 edits (at a typist's pace) until both charts have been drawn anew. */
async function editTimes() {
  const editor = document.querySelector('textarea');
  const { stroke } = CanvasRenderingContext2D.prototype;
  let onStroke = () => {};
  CanvasRenderingContext2D.prototype.stroke = function (...args) {
    onStroke(this);
    return stroke.apply(this, args);
  };
  const times = [];
  for (let edit = 0; edit < 60; edit++) {
    const roots = (radius, hz) => Array.from({ length: 10 }, (_, k) => `${radius} ∠ ±${hz + 2000 * k + edit} Hz`);
    editor.value = `zpk([${roots(0.9, 900)}], [${roots(0.98, 500)}], 1, 1/fs)`;
    const start = performance.now();
    await new Promise((resolve) => {
      const drawn = new Set();
      // A promise settles only after the drawing that is under way.
      onStroke = (context) => drawn.add(context).size === 2 && resolve();
      editor.dispatchEvent(new Event('input', { bubbles: true }));
    });
    times.push(performance.now() - start);
    await new Promise((resolve) => setTimeout(resolve, 150));
  }
  return times;
}

export async function* pageTimes(page, url) {
  const scripts = new Set();
  page.on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
  await page.goto(url);
  await page.waitForSelector('.plane svg');
  let kilobytes = 0;
  for (const script of scripts) kilobytes += gzipSync(await (await fetch(script)).arrayBuffer()).length / 1000;
  yield {
    name: 'first load',
    figure: `${kilobytes.toFixed(0)} kB of gzipped script, in ${scripts.size} files`,
    target: 'under 250 kB',
    met: kilobytes < 250,
  };

  const times = (await page.evaluate(editTimes)).sort((a, b) => a - b);
  const median = times[times.length / 2];
  const figure = `${median.toFixed(1)} ms (nine in ten within ${times[53].toFixed(1)} ms)`;
  yield { name: 'edit to plot, order 20', figure, target: 'at most 16 ms', met: median <= 16 };
}
