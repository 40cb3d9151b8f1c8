/** The text of a file in UTF-8, UTF-16 or Windows-1252, with or without a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const start = bytes.subarray(0, 256);
  const zerosAt = (parity: number) => start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const mark = (bytes[0] << 8) | bytes[1];
  if (mark === 0xfffe || (mark !== 0xfeff && zerosAt(1) > start.length / 4))
    return new TextDecoder('utf-16le').decode(bytes);
  if (mark === 0xfeff || zerosAt(0) > start.length / 4) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
