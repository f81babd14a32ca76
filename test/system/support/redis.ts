// A Redis server of the test's own, on a free loopback port, that saves nothing.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

interface RedisOptions {
  password?: string;
  port?: number;
  isCluster?: boolean;
}

interface RedisServer {
  url: string;
  port: number;
  process: ChildProcess;
  stop(): Promise<void>;
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** Give the `port` of a stopped server to bring it back, empty. */
export async function startRedis({ password, port, isCluster }: RedisOptions = {}): Promise<RedisServer> {
  port ??= await freePort();
  // A replica and a node of a cluster write files all the same.
  const folder = mkdtempSync(join(tmpdir(), "lexgrad-redis-"));
  const flags = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--dir", folder];
  if (password) flags.push("--requirepass", password);
  if (isCluster) flags.push("--cluster-enabled", "yes", "--cluster-port", `${await freePort()}`);
  const server = spawn("redis-server", flags, { stdio: ["ignore", "pipe", "inherit"] });
  const exited = new Promise((resolve) => server.on("close", resolve)).then(() =>
    rmSync(folder, { recursive: true }),
  );
  await new Promise<void>((resolve, reject) => {
    let log = "";
    server.stdout.on("data", (text) => {
      log += text;
      if (log.includes("Ready to accept connections")) resolve();
    });
    server.on("error", (cause) => reject(new Error("These tests need redis-server on PATH", { cause })));
    exited.then(() => reject(new Error(`redis-server did not start:\n${log}`)));
  });
  return {
    url: `redis://${password ? `:${encodeURIComponent(password)}@` : ""}127.0.0.1:${port}`,
    port,
    process: server,
    async stop() {
      server.kill("SIGKILL");
      await exited;
    },
  };
}
