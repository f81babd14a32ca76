import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** What a page downloads to have `name` from `entry`, as resolved from the folder `project`. */
export async function minifiedBundle(project, entry, name) {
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
