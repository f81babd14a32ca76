// `npm run bench [section …]`: measures the kernel, and rewrites those sections of docs/benchmarks.md.

import { compileTable } from "./kernel/compile.ts";
import { driftTable } from "./kernel/drift.ts";
import { lagrangianTable, linksTable, sumTable } from "./kernel/forms.ts";
import { chainTable, planeTable, samplesLine } from "./kernel/general.ts";
import { largeTable } from "./kernel/large.ts";
import { scaleTable } from "./kernel/scale.ts";
import { methodTable, potentialTable, sizeTable, stepTable } from "./kernel/speed.ts";
import { cubicTable, spectrumTable } from "./kernel/tables.ts";
import { watchingTable } from "./kernel/watching.ts";
import { publish } from "./support/report.ts";
import { describeMachine } from "./support/timing.ts";

const SECTIONS: Record<string, () => string> = {
  methods: methodTable,
  steps: stepTable,
  sizes: sizeTable,
  potentials: potentialTable,
  plane: planeTable,
  chain: chainTable,
  large: largeTable,
  lagrangian: lagrangianTable,
  links: linksTable,
  sums: sumTable,
  cubic: cubicTable,
  spectrum: spectrumTable,
  samples: samplesLine,
  watching: watchingTable,
  scale: scaleTable,
  compile: compileTable,
  drift: driftTable,
  machine: () => `Measured on ${describeMachine()}.`,
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = wanted.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) throw new Error(`Unknown section "${unknown}": expected ${Object.keys(SECTIONS).join(", ")}`);
for (const name of wanted) publish("benchmarks.md", { [name]: SECTIONS[name]() });
