// Serves the playground on loopback, rebuilt at each reload. PORT picks the port; by default, a free one from 8000.
import { context } from "esbuild";
import { bundleOptions } from "./bundle.ts";

const host = "127.0.0.1";
const bundler = await context({ ...bundleOptions, minify: false, sourcemap: true, write: false });
await bundler.rebuild();
const { port } = await bundler.serve({ host, ...(process.env.PORT && { port: Number(process.env.PORT) }) });
console.log(`The playground is at http://${host}:${port}/`);
