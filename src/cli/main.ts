// The `lexgrad` command, and the script of its threads for the analyses.
import { isMainThread } from "node:worker_threads";
import { serveAnalyses } from "./backends/analyses.js";
import { BAD_CALL, runProgram } from "./program.js";
import { dieOf } from "./signals.js";

if (isMainThread) {
  // Whoever writes a table checks that write; help and messages may go unread.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  const ending = await runProgram(process.argv.slice(2));
  await new Promise((resolve) => process.stderr.write("", resolve));
  if (typeof ending === "string") dieOf(ending);
  // An open standard input must not hold up a job that has failed.
  else if (ending === BAD_CALL) process.exit(ending);
  else process.exitCode = ending;
} else {
  await serveAnalyses();
}
