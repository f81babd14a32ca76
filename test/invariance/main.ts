// npm run invariance -- FROM COUNT
// Lists every fault of the systems with those seeds, in the built package. For one seed it prints the calls too.
import { judge } from "./judge.ts";
import { callsOf, faultsOf, headlineOf, talliesOf } from "./reports.ts";

const [from, count = 1] = process.argv.slice(2).map(Number);
if (!Number.isSafeInteger(from) || !Number.isSafeInteger(count) || count < 1) {
  console.error("Usage: npm run invariance -- FROM [COUNT]");
  process.exit(2);
}

const faultySeeds = new Set();
function* judgeAndPrint() {
  for (let seed = from; seed < from + count; seed++) {
    const report = judge(seed);
    for (const fault of faultsOf(report)) {
      faultySeeds.add(seed);
      console.log(headlineOf(report.system, fault));
      if (count === 1) console.log(callsOf(fault));
    }
    yield report;
  }
}

for (const [title, tally] of Object.entries(talliesOf(judgeAndPrint()))) {
  const shares = Object.entries(tally).map(([name, { hits, tries }]) => `${name} ${hits}/${tries}`);
  console.log(`\n${title}: ${shares.sort().join(", ")}`);
}
console.log(`\n${faultySeeds.size} of ${count} systems have a fault, in ${Math.round(process.uptime())} s`);
process.exitCode = Number(faultySeeds.size > 0);
