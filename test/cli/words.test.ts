import { describe, expect, test } from "vitest";
import { columnsOf, scratch } from "./command.ts";

const JOB = "run --potential k*x^2 --dt 0.1 --steps 0 -q";

describe("a flag's value may begin with a dash", () => {
  test.each([
    ["-V0*exp(-x^2)", "V0"],
    ["-V", "V"],
    ["-h", "h"],
    ["-q*cos(x)", "q"],
  ])("--potential %s", async (potential, name) => {
    const { stdout } = await scratch().run(
      `run --potential ${potential} --param ${name}=3 --x0 0 --p0 0 --dt 0.1 --steps 1`,
    );
    expect(columnsOf(stdout).energy).toEqual(["-3"]);
  });

  test("a file's name and a header", async () => {
    const folder = scratch({ "-V.csv": "x0,p0,k,--version\n1,0,2,a\n" });
    await folder.run(`${JOB} -i -V.csv --keep --version -o -Vout`);
    expect(columnsOf(folder.read("-Vout")).energy).toEqual(["2"]);
  });
});

test.each(["--help", "help run", "run a.csv --help"])("%s prints help", async (words) => {
  expect(await scratch().run(words)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Usage:/) });
});

test("a number may be a fraction", async () => {
  const { stdout } = await scratch().run("run --potential x --x0 -1/3,3pi/4 --p0 0 --dt 1/100 --steps 1");
  expect(columnsOf(stdout)).toMatchObject({ x0: [`${-1 / 3}`, `${(3 * Math.PI) / 4}`], t: ["0.01", "0.01"] });
});
