// Bytes → lines of text, whatever the encoding and the line ends.
import { CommandError, lineError } from "../errors.js";

/** Also the limit of a row with line breaks in its cells. It keeps memory bounded on a file that is no table. */
export const MAX_LINE_LENGTH: number = 2 ** 20;

const SNIFFED_BYTES = 64;
const LINE_END = /\r*\n|\r/;

const NOT_TEXT: readonly [start: string, problem: string][] = [
  ["PK\x03\x04", "a workbook or a ZIP archive. Save the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook. Save the sheet as CSV"],
  ["\x93NUMPY", "a .npy file. Write it as text, with numpy.savetxt"],
  ["MATLAB 5.0 MAT-file", "a MAT-file. Write it as text, with writematrix"],
  ["MATLAB 7.3 MAT-file", "a MAT-file. Write it as text, with writematrix"],
  ["\x89HDF", "an HDF5 file. Write the table as CSV"],
  ["PAR1\x15", "a Parquet file. Write the table as CSV"],
  ["\x1f\x8b", "compressed. Pipe it through gunzip, with --input -"],
  ["\xff\xfe\0\0", "UTF-32. Save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32. Save it as UTF-8"],
];

/** A byte-order mark is surer than a flag. Without one, UTF-16 shows in the zero bytes of its ASCII. */
export function encodingOf(head: Buffer, stated: string | undefined): string {
  const start = head.toString("latin1", 0, SNIFFED_BYTES);
  const refusal = NOT_TEXT.find(([signature]) => start.startsWith(signature));
  if (refusal) throw new CommandError(`the input is ${refusal[1]}`);
  if (start.startsWith("\xef\xbb\xbf")) return "utf-8";
  if (start.startsWith("\xff\xfe")) return "utf-16le";
  if (start.startsWith("\xfe\xff")) return "utf-16be";
  if (stated) return stated;
  const zero = start.search(/\0[^\0]\0/);
  return zero < 0 ? "utf-8" : zero % 2 === 1 ? "utf-16le" : "utf-16be";
}

export class LineReader {
  private decoder?: TextDecoder;
  /** Dropped at the first invalid byte. Until then, U+FFFD is a character of the file. */
  private validator?: TextDecoder;
  private head = Buffer.alloc(0);
  private rest = "";
  private count = 0;

  constructor(private readonly statedEncoding: string | undefined) {}

  /** The lines that `chunk` completes; with no chunk, the last ones. */
  read(chunk?: Buffer): string[] {
    let bytes = chunk;
    if (!this.decoder) {
      bytes = this.head = Buffer.concat(chunk ? [this.head, chunk] : [this.head]);
      if (chunk && bytes.length < SNIFFED_BYTES) return [];
      const encoding = encodingOf(bytes, this.statedEncoding);
      this.decoder = new TextDecoder(encoding);
      this.validator = new TextDecoder(encoding, { fatal: true });
    }
    try {
      this.validator?.decode(bytes, { stream: chunk !== undefined });
    } catch {
      this.validator = undefined;
    }
    // Always as a stream: Node 20 otherwise reads windows-1252 as Latin-1.
    let text = this.rest + this.decoder.decode(bytes, { stream: true });
    // DOS ends a file with Ctrl-Z.
    if (!chunk) text = `${(text + this.decoder.decode()).replace(/\cZ\s*$/, "")}\n`;

    // A carriage return at the end may be half of a line end.
    let end = text.length;
    while (text[end - 1] === "\r") end--;
    const lines = text.slice(0, end).split(text.includes("\r") ? LINE_END : "\n");
    this.rest = lines.pop() + text.slice(end);
    this.count += lines.length;
    if (this.rest.length > MAX_LINE_LENGTH)
      throw lineError(
        this.count + 1,
        `the line is longer than ${MAX_LINE_LENGTH} characters. The input must be a table of text, such as CSV, with a line for each member`,
      );
    return lines;
  }

  /** Only lines whose text is used are checked, so a title or a comment may be in any code page. */
  checkEncoding(text: string, line: number): void {
    if (this.validator || !text.includes("\ufffd")) return;
    throw lineError(
      line,
      `the text is not valid ${this.decoder?.encoding.toUpperCase()}. Name the file's encoding, such as --encoding windows-1252`,
    );
  }
}
