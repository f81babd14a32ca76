// Makes a release's fixtures from a build of that release: npx tsx test/release/record.ts first|second RELEASE/dist
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { asText, fixturePath } from "./stored.ts";

const [which, dist] = process.argv.slice(2);
const { CALLS, CHECKPOINTED, COMMANDS, ENSEMBLES, FOLDER, INPUT, STEPS_AFTER, STEPS_SAVED } = await import(
  `./${which}-cases.ts`
);
const release = await import(pathToFileURL(resolve(dist, "index.js")).href);
const command = (words) => [resolve(dist, "cli.js"), ...words.split(" ")];
const folder = fixturePath(FOLDER, "");
rmSync(folder, { recursive: true, force: true });
for (const name of ["checkpoint", "finished"]) mkdirSync(`${folder}/${name}`, { recursive: true });

const results = { calls: {}, ensembles: {}, commands: {} };
for (const [name, [call, options]] of Object.entries(CALLS))
  results.calls[name] = asText(release[call](options));
for (const [name, options] of Object.entries(ENSEMBLES)) {
  const ensemble = release.createEnsemble(options);
  ensemble.advance(STEPS_SAVED);
  writeFileSync(`${folder}/${name}.snapshot`, ensemble.snapshot());
  const saved = asText(ensemble);
  ensemble.advance(STEPS_AFTER);
  results.ensembles[name] = { saved, after: asText(ensemble) };
}
for (const words of COMMANDS) {
  const { status, stdout } = spawnSync(process.execPath, command(words), { input: INPUT, encoding: "utf8" });
  results.commands[words] = { status, stdout };
}
writeFileSync(`${folder}/results.json`, `${JSON.stringify(results, null, 1)}\n`);

spawnSync(process.execPath, command(CHECKPOINTED), { cwd: `${folder}/finished` });
// A picture is checked against the tables, as its design may change.
rmSync(`${folder}/finished/plot.svg`, { force: true });

function isHalfway(path) {
  if (!existsSync(path)) return false;
  const bytes = readFileSync(path);
  const bodyAt = 24 + bytes.readUInt32LE(12);
  return JSON.parse(bytes.subarray(24, bodyAt)).tally.members > 0 && bytes.length - bodyAt > 100;
}
const child = spawn(process.execPath, command(`${CHECKPOINTED} --checkpoint-every 0.02`), {
  cwd: `${folder}/checkpoint`,
});
while (child.exitCode === null && !isHalfway(`${folder}/checkpoint/job`)) await setTimeout(5);
child.kill("SIGKILL");
if (child.exitCode === null) await once(child, "exit");
if (!isHalfway(`${folder}/checkpoint/job`)) throw new Error("No member was caught halfway. Run this again");
// A running command makes these again.
for (const name of ["lock", "next"]) rmSync(`${folder}/checkpoint/job.${name}.part`, { force: true });
