import { gzipSync } from "node:zlib";
import { build } from "esbuild";

interface Bundle {
  text: string;
  bytes: number;
  gzipped: number;
  /** The paths of the files in it. */
  inputs: string[];
}

/** What a page downloads to have `name` from `entry`, as resolved from the folder `project`. */
export async function minifiedBundle(project: string, entry: string, name: string): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export { ${name} } from "${entry}";`, resolveDir: project },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    metafile: true,
    write: false,
  });
  const [{ contents, text }] = outputFiles;
  return {
    text,
    bytes: contents.length,
    gzipped: gzipSync(contents).length,
    inputs: Object.keys(metafile.inputs),
  };
}
