// Steps 100 oscillators with lexgrad.wasm alone, as a host in another language would. See docs/raw-binary.md.
import { readFile } from "node:fs/promises";

const POLYNOMIAL = 1;
const LOCALLY_EXACT = 0;
const [X, P, MASS, STATUS, X_LOW, P_LOW, RETIRED, WHOLE_STEPS] = [0, 1, 2, 3, 4, 5, 6, 16];

const module = await WebAssembly.compile(
  await readFile(new URL(import.meta.resolve("lexgrad/lexgrad.wasm"))),
);
const stubs = WebAssembly.Module.imports(module).map(({ name }) => [name, () => 0]);
const { exports: kernel } = await WebAssembly.instantiate(module, { host: Object.fromEntries(stubs) });

const row = (address) => new Float64Array(kernel.memory.buffer, address, kernel.tileSize());
const column = (code) => row(kernel.columnAddress(code));

// V = kx²/2, with a k for each member; all start at rest at x = 1, and run to t = 10.
const stiffness = Array.from({ length: 100 }, (_, i) => (i + 1) / 10);
kernel.usePotential(POLYNOMIAL, 3, 0, 0);
kernel.useMethod(LOCALLY_EXACT);

console.log("k,x,p,status");
for (let first = 0; first < stiffness.length; first += kernel.tileSize()) {
  const tile = stiffness.slice(first, first + kernel.tileSize());
  for (const code of [STATUS, X_LOW, P_LOW, RETIRED]) column(code).fill(0);
  column(WHOLE_STEPS).fill(Infinity);
  column(MASS).fill(1);
  column(X).fill(1);
  column(P).fill(0);
  row(kernel.parameterAddress(0)).fill(0);
  row(kernel.parameterAddress(1)).fill(0);
  row(kernel.parameterAddress(2)).set(tile.map((k) => k / 2));

  kernel.admit(tile.length, 1);
  kernel.beginFixedSteps(0.1, 0);
  kernel.advance(100);
  kernel.collect();

  for (const [slot, k] of tile.entries()) {
    const x = column(X)[slot] + column(X_LOW)[slot];
    const p = column(P)[slot] + column(P_LOW)[slot];
    console.log([k, x, p, column(STATUS)[slot]].join());
  }
}
