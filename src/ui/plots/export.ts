import { download } from '../shell/files.ts';
import { colour } from '../shell/theme.ts';

type Cell = string | number | null;

/** A spreadsheet would run a text that starts like a formula, so that gets an apostrophe. */
export function csvCell(value: Cell): string {
  if (typeof value !== 'string') return Number.isNaN(value) ? '' : String(value ?? '');
  return `"${value.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;
}

export function saveCsv(name: string, headings: string[], rows: Cell[][]): void {
  download(`${name}.csv`, `\ufeff${[headings, ...rows].map((row) => row.map(csvCell).join(',')).join('\r\n')}\r\n`);
}

/** The layers, each stretched over the whole picture, on the page's background. */
export function savePicture(name: string, width: number, height: number, layers: CanvasImageSource[]): void {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.fillStyle = colour('paper');
  context.fillRect(0, 0, width, height);
  for (const layer of layers) context.drawImage(layer, 0, 0, width, height);
  canvas.toBlob((picture) => picture && download(`${name}.png`, picture));
}

const SVG_STYLES = [
  'fill',
  'fill-rule',
  'fill-opacity',
  'stroke-opacity',
  'stroke',
  'stroke-width',
  'stroke-dasharray',
  'stroke-linecap',
  'opacity',
  'font-family',
  'font-size',
  'text-anchor',
  'dominant-baseline',
  'paint-order',
];

export async function saveSvgPicture(name: string, svg: SVGSVGElement): Promise<void> {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const originals = svg.querySelectorAll('*');
  copy.querySelectorAll('*').forEach((element, index) => {
    const computed = getComputedStyle(originals[index]);
    element.setAttribute('style', SVG_STYLES.map((style) => `${style}:${computed.getPropertyValue(style)}`).join(';'));
  });
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  savePicture(name, 2 * image.width, 2 * image.height, [image]);
}
