import { unicodeEncodingOf } from '../../family/text.js';
import { fileFault } from '../errors.js';

export const MAX_ROW_LENGTH = 1024 * 1024;

async function* decoded(file: Blob, encoding: string, fatal = true): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal });
  const reader = (file.stream() as ReadableStream<Uint8Array>).getReader();
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read())
      yield decoder.decode(chunk.value, { stream: true });
    yield decoder.decode();
  } finally {
    await reader.cancel();
  }
}

/** Read as Windows-1252, the part that is UTF-8 would go on the ledger garbled, for good. */
async function refuseMixture(file: Blob): Promise<void> {
  let [line, hasUtf8, isPastFault] = [1, false, false];
  for await (const text of decoded(file, 'utf-8', false)) {
    hasUtf8 ||= /[\u0080-\ufffc]/.test(text);
    if (!isPastFault) line += (text.split('\ufffd', 1)[0] ?? '').split('\n').length - 1;
    isPastFault ||= text.includes('\ufffd');
  }
  if (hasUtf8)
    throw fileFault(
      line,
      'it is not UTF-8, though other text in the file is. Save the file in one encoding.',
    );
}

/** What is not valid UTF-8 or UTF-16 is taken for Windows-1252. */
export async function encodingOf(file: Blob): Promise<string> {
  const start = new Uint8Array(await file.slice(0, 4).arrayBuffer());
  if (['80,75,3,4', '208,207,17,224'].includes(start.join()))
    throw fileFault(undefined, 'This is a workbook, not a CSV file; save it as CSV.');
  const encoding = unicodeEncodingOf(start);
  try {
    for await (const text of decoded(file, encoding))
      if (text.includes('\0')) throw fileFault(undefined, 'The file is not text: it has zero bytes.');
    return encoding;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    if (encoding !== 'utf-8' || start[0] === 0xef)
      throw fileFault(
        undefined,
        `The file starts as ${encoding.toUpperCase()}, but is not that all through.`,
      );
    await refuseMixture(file);
    return 'windows-1252';
  }
}

/** Some lines at a time, each with its own ending, since that is data inside a quoted cell. */
export async function* linesOf(file: Blob, encoding: string): AsyncGenerator<string[]> {
  let rest = '';
  for await (const text of decoded(file, encoding)) {
    const lines = (rest + text).split(/(?<=\n|\r(?!\n))/);
    rest = lines.pop() ?? '';
    if (rest.length > MAX_ROW_LENGTH)
      throw fileFault(undefined, `The file has a line of over ${MAX_ROW_LENGTH} characters.`);
    yield lines;
  }
  if (rest !== '') yield [rest];
}
