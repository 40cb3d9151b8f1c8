/** Opens a blank page with the built library as `hearz`. It is isolated, which makes its clock precise. */
export async function openLibrary(page, url) {
  const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
  await page.route(url, (route) => route.fulfill({ contentType: 'text/html', headers, body: '' }));
  await page.route(`${url}lib/**`, (route) =>
    route.fulfill({ path: `dist/${route.request().url().slice(url.length)}` }),
  );
  await page.goto(url);
  await page.evaluate(async () => {
    window.hearz = await import('./lib/index.js');
    window.noise = (length, level = 0.25) => new Float32Array(length).map(() => level * (2 * Math.random() - 1));
    window.room = window.noise(96000, 0.01).map((sample, n) => sample * Math.exp(-n / 14000));
  });
}
