import { InputError } from '../input-error.ts';

function fromUnicode(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 256);
  const zerosAt = (parity: number) => start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const mark = (bytes[0] << 8) | bytes[1];
  if (mark === 0xfffe || (mark !== 0xfeff && zerosAt(1) > start.length / 4))
    return new TextDecoder('utf-16le').decode(bytes);
  if (mark === 0xfeff || zerosAt(0) > start.length / 4) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, with or without a byte order mark. */
export const decodeText = (bytes: Uint8Array): string =>
  fromUnicode(bytes) ?? new TextDecoder('windows-1252').decode(bytes);

/** For a file whose words matter, and not just its numbers: a wrong guess at its code page would garble them. */
export function decodeUnicode(bytes: Uint8Array): string {
  const text = fromUnicode(bytes);
  if (text !== undefined) return text;
  const line = new TextDecoder().decode(bytes).split('\ufffd', 1)[0].split('\n').length;
  throw new InputError(`Line ${line} has letters in an unknown encoding. Save the file as UTF-8.`);
}
