// Runs the examples of docs/tutorial.md in order, and rewrites the output under each and the pictures that they draw.
import { type ExecFileSyncOptionsWithStringEncoding, execFileSync } from "node:child_process";
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));
const PAGE = join(CHECKOUT, "docs/tutorial.md");
/** A block of code, and the block of its output if it has one. */
const EXAMPLE = /^(```(js|sh)\n([\s\S]*?)^```\n)(?:\n```text\n[\s\S]*?^```\n)?/gm;
const COMMAND = 'lexgrad() { "$NODE" node_modules/lexgrad/dist/cli.js "$@"; }';

const project = mkdtempSync(join(tmpdir(), "lexgrad-tutorial-"));

function outputOf(language: string, code: string): string {
  const options: ExecFileSyncOptionsWithStringEncoding = {
    cwd: project,
    encoding: "utf8",
    env: { ...process.env, NODE: process.execPath },
  };
  if (language === "sh")
    return execFileSync("bash", ["-eo", "pipefail", "-c", `${COMMAND}\n${code}`], options);
  writeFileSync(join(project, "example.mjs"), code);
  return execFileSync(process.execPath, ["example.mjs"], options);
}

try {
  mkdirSync(join(project, "node_modules"));
  symlinkSync(CHECKOUT, join(project, "node_modules/lexgrad"));
  const page = readFileSync(PAGE, "utf8").replace(
    EXAMPLE,
    (_, block: string, language: string, code: string) => {
      const output = code.startsWith("npm ") ? "" : outputOf(language, code);
      return output ? `${block}\n\`\`\`text\n${output}\`\`\`\n` : block;
    },
  );
  writeFileSync(PAGE, page);
  for (const name of readdirSync(project).filter((file) => file.endsWith(".svg")))
    copyFileSync(join(project, name), join(CHECKOUT, "docs/images", `tutorial-${name}`));
} finally {
  rmSync(project, { recursive: true, force: true });
}
