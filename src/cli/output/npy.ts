// Tables in NumPy's .npy format, version 1.0: a one-dimensional array with a named field for each column.
import { viewOf } from "../../ensemble/envelope.js";
import type { Encoder, TableColumn } from "./table.js";

const MAGIC = Buffer.from("\x93NUMPY\x01\x00", "latin1");
const ALIGNMENT = 64;
const COUNT_DIGITS = 16;

interface Field {
  dtype: string;
  size: number;
  write(view: DataView, at: number, value: number): void;
}

const FLOAT: Field = { dtype: "<f8", size: 8, write: (view, at, value) => view.setFloat64(at, value, true) };
const INTEGER: Field = {
  dtype: "<i8",
  size: 8,
  write: (view, at, value) => view.setBigInt64(at, BigInt(value), true),
};
const CODE: Field = { dtype: "|u1", size: 1, write: (view, at, value) => view.setUint8(at, value) };

/** The header is ASCII, and a parameter may be called ω. */
function pythonString(name: string): string {
  return `'${name.replace(/\W/gu, (sign) => `\\U${sign.codePointAt(0)?.toString(16).padStart(8, "0")}`)}'`;
}

export function npyEncoder(columns: readonly TableColumn[]): Encoder {
  const fields = columns.map(({ type }) =>
    type === undefined ? FLOAT : type === "integer" ? INTEGER : CODE,
  );
  const rowSize = fields.reduce((sum, { size }) => sum + size, 0);
  const descr = columns.map(({ name }, k) => `(${pythonString(name)}, '${fields[k].dtype}')`).join(", ");
  const dictionary = (rows: number): string =>
    `{'descr': [${descr}], 'fortran_order': False, 'shape': (${rows},), }`;
  const textAt = MAGIC.length + 2;
  const length = ALIGNMENT * Math.ceil((textAt + dictionary(0).length + COUNT_DIGITS) / ALIGNMENT);
  return {
    countsRows: true,
    header(rows): Uint8Array {
      const bytes = Buffer.alloc(length);
      bytes.set(MAGIC);
      bytes.writeUInt16LE(length - textAt, MAGIC.length);
      bytes.write(`${dictionary(rows).padEnd(length - textAt - 1)}\n`, textAt, "latin1");
      return bytes;
    },
    encode({ values }, from, to): Uint8Array {
      const bytes = new Uint8Array((to - from) * rowSize);
      const view = viewOf(bytes);
      for (let row = from, at = 0; row < to; row++) {
        for (let k = 0; k < fields.length; at += fields[k++].size) fields[k].write(view, at, values[k](row));
      }
      return bytes;
    },
  };
}
