import { fileURLToPath } from "node:url";
import ts from "typescript";

/** What TypeScript says of a user's module; "" if it compiles. `Same<A, B>` is true for identical types. */
export function typeErrorsOf(code) {
  const same =
    "type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;";
  // Inside the package, its own name leads to the built declarations.
  const path = fileURLToPath(new URL("consumer.ts", import.meta.url));
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
    skipLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === path ? `${code}\n${same}` : ts.sys.readFile(name));
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(ts.createProgram([path], options, host)), host);
}
