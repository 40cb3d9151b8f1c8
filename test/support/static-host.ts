import { once } from 'node:events';
import { createServer } from 'node:http';
import sirv from 'sirv';
import { build } from 'vite';

/** dist/ on a plain static host, and a program that uses the library as its users would. */
export async function serveStatic() {
  const lib = { entry: 'test/support/consumer.ts', formats: ['es'], fileName: 'consumer' };
  let output = [];
  const files = sirv('dist');
  const server = createServer(async (request, response) => {
    if (request.url === '/consumer.js' && output.length === 0)
      [{ output }] = await build({ configFile: false, logLevel: 'error', build: { lib, write: false } });
    const chunk = output.find(({ fileName }) => request.url === `/${fileName}`);
    if (chunk) response.setHeader('Content-Type', 'text/javascript').end(chunk.code);
    else if (request.url === '/')
      response.setHeader('Content-Type', 'text/html').end('<link rel="icon" href="data:,">');
    else files(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close() };
}
