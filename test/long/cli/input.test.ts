// Tables of files to read or refuse, each of which starts a process.

import { describe, expect, test } from "vitest";
import { columnsOf } from "../../cli/command.ts";
import { expectRefusal, resultOf } from "../../cli/models.ts";
import { latin1, read } from "../../cli/reading.ts";
import { EXACT, expectClose } from "../../cli/systems.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");

const CLEAN = "x0,p0\n0.5,-0.001\n1234,2\n";

describe("each of these files holds the states (0.5, -0.001) and (1234, 2)", () => {
  test.each([
    ["a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
    ["UTF-16 with tabs", utf16(`\ufeff${CLEAN.replaceAll(",", "\t")}`)],
    ["big-endian UTF-16 with no mark", utf16(CLEAN).swap16()],
    ["mixed line ends and Ctrl-Z", "x0,p0\r0.5,-0.001\r\n1234,2\x1a"],
    ["a title in a code page", latin1("Größen für x und p\n\nx0,p0\n0.5,-0.001\n# schön\n1234,2")],
    ["semicolons and decimal commas", "sep=;\nx0;p0;\n0,5;-1,0E-3;\n;;\n1234;2;\n"],
    ["quoted decimal commas", '"x0", "p0"\n"0,5" , "-0,001"\n1234,2\n'],
    ["stated thousands", "x0;p0\n0,5;-0,001\n1.234;2\n", "--decimal comma"],
    ["thousands that leave no doubt", 'x0,p0\n0.5,-0.001\n"1,234.0",2\n'],
    ["aligned spaces and Fortran's exponents", "   X      P\n 5.0D-1  -1.0d-3\n 1.234D+03   2.\n"],
    ["other names, signs and order", "P_0|x₀\n−0.001|０．５\n+2|1234\n"],
    ["comments with names and quotes", '# x and p\n# a 5" rod\nx0,p0\n0.5,-0.001\n#9,9\n\n1234,2\n'],
    ["line breaks in the header and the first row", '"long\nname",x0,p0\n"a\nb",0.5,-0.001\nc,1234,2\n'],
    ["two files joined", "x0,p0\n0.5,-0.001\n\ufeffx0,p0\n1234,2\n"],
    ["savetxt", "5.000000000000000000e-01 -1.000000000000000021e-03\n1.234e+03 2.0e+00\n"],
    ["savetxt with a header", "# made by a script\n# p0 x0\n-0.001,0.5\n2,1234\n"],
    ["no header, with names given", "junk\n7;-0,001;0,5\n8;2;1234\n", "--skip-lines 1 --columns id,p0,x0"],
    ["headers of their own", "angle,x0,v\n0.5,9,-0.001\n1234,9,2\n", "--column x0=angle --column p0=v"],
    ["R's write.table", '"x0" "p0"\n"1" 0.5 -0.001\n"2" 1234 2\n'],
    ["R's, of some rows, with commas", '"x0","p0"\n"7",0.5,-0.001\n"12",1234,2\n'],
    ["R's, with ids", '"id" "x0" "p0"\n"7" "a b" 0.5 -0.001\n"12" "c" 1234 2\n'],
    ["R's, with decimal commas", '"x0";"p0"\n"1";0,5;-0,001\n"2";1234;2\n'],
    ["R's, with names and no quotes", "x0\tp0\nsmall\t0.5\t-0.001\nlarge\t1234\t2\n"],
    ["savetxt with a velocity", "# v x\n-0.001 0.5\n2 1234\n"],
    ["MATLAB's header", "% p0 x0 mass\n-0.001 0.5 1\n2 1234 1\n"],
    ["MATLAB's, with commas and comments", "%% a run\n%x0, p0\n% 9,9\n0.5,-0.001\n% x0, p0\n1234,2\n% end"],
    ["MATLAB's, with tabs and ids", "% id\tx0\tp0\n1\t0.5\t-0.001\n% a note\n2\t1234\t2\n"],
    ["MATLAB's comment, with names given", "% a b\n0.5 -0.001\n1234 2\n", "--columns x0,p0"],
    ["a header and ids that begin with %", "% off,x0,p0\n%a,0.5,-0.001\n%1,1234,2\n"],
    ["such ids, with names given", "%1,0.5,-0.001\n%2,1234,2\n", "--columns id,x0,p0"],
    ["a header with %, named", "%x0,p0\n0.5,-0.001\n1234,2\n", "--column x0=%x0"],
    ["a title in JSON", '{"made": "today"}\nx0,p0\n0.5,-0.001\n1234,2\n'],
    ["pandas's index and numbers", ",0,1\n0,0.5,-0.001\n1,1234,2\n", "--column x0=0 --column p0=1"],
    ["ids with #", "id,x0,p0\n#1,0.5,-0.001\n# a note\n#2,1234,2\n", "--doubtful-rows keep"],
    ["a row of sums", "id,x0,p0\na,0.5,-0.001\nb,1234,2\nTotal,1234.5,1.999\n", "--doubtful-rows skip"],
  ])("%s", async (_, content, flags) => {
    const { status, stdout, stderr } = await read(content, flags);
    expect(status, stderr).toBe(0);
    expect(columnsOf(stdout)).toMatchObject({ x: ["0.5", "1234"], p: ["-0.001", "2"] });
  });
});

describe("doubt is refused, with its line and what settles it", () => {
  test.each([
    ["x0,p0\n1,2\n\n3,\n", /line 4: .*"p0" is empty/],
    ['id,x0,p0\n"a\nb",1,2\nc, ,2\n', /line 4: .*"x0" is empty/],
    ["id,x0,p0\na,,\nid,x0,p0\nb,1,2\n", /line 2: .*empty/],
    ["x0,p0\n1,2\n#N/A,2\n", /line 3: .*"#N\/A", which is not a number/],
    ["x0,p0\n0x10,2\n", /line 2: .*not a number/],
    ["x0,p0\n10²,2\n", /line 2: .*not a number/],
    ["x0,p0\n1,2\n3\n", /line 3: the row has 1 cell/],
    ["x0,p0\n0,5,1,5\n", /line 2: the row has 4 cells.*Decimal commas/],
    ["x0,p0,note\n1,2,\n0,5,1,\n", /line 3: the row has 4 cells/],
    ["x0;p0\n1.234;2\n", /line 2: .*may be 1.234 or 1234. Give --decimal/],
    ["x0\tp0\n1,234\t2\n", /line 2: .*may be 1.234 or 1234/],
    ["x0;p0\n0,5;2\n1.234;2\n", /line 3: .*--decimal/],
    ["x0;p0\n0,5;2\n0.5;2\n", /line 3: .*"0,5" on line 2 has a decimal comma/],
    ['id,x0,p0\n"a,1,2\nb,3,4\n', /line 2: a quote is opened and never closed/],
    [latin1("id,x0,p0\na,1,2\né,1,2\n"), /line 3: .*--encoding/],
    ["PK\x03\x04", /workbook/],
    ["MATLAB 5.0 MAT-file, Platform", /writematrix/],
    ["% momentum position\n1 2\n", /line 1: .*--columns/],
    ["x0,p0\n1,5,0\n2,5,0\n", /line 2: the row has 3 cells.*Decimal commas/],
    ['"id","x0","p0"\n"a",0,5,1\n"b",1,5,1\n', /line 2: the row has 4 cells/],
    ['"x0","p0"\n"1","5","0"\n"2","5","0"\n', /line 2: the row has 3 cells/],
    ["x0 p0\n0.5 1 2\n1.5 1 2\n", /line 2: .*--skip-lines 1 --columns NAMES/],
    ["", /empty/],
    ["# p0 then x0\n1 2\n", /line 1: .*--columns/],
    ['"mass\n(kg)",x0,p0\n1,2,3\n', /line 1: .*meant as mass/],
    ["1,2,3\n", /line 1: .*--columns/],
    ["# momentum position\n1 2\n", /line 1: .*--columns/],
    ["# theta v\n1 2\n", /line 1: .*--columns/],
    ["id,x0,p0\n#1,1,2\n", /line 2: .*--doubtful-rows/],
    ["id,x0,p0\na,1,2\nTotal,1,2\n", /line 3: .*--doubtful-rows/],
    ["x0,p0,mass\n1,2,0\n", /line 2: the mass must be positive/],
    ["x0,p0,masss\n1,2,3\n", /line 1: .*--column mass=masss; if not, --keep masss/],
    ["x0,p0,m\n1,2,3\n", /--column mass=m/],
    ["x0 (deg),p0\n1,2\n", /--column 'x0=x0 \(deg\)'/],
    ["x0,p0,X0\n1,2,3\n", /both give x0/],
    ["x0,p0,x,p\n1,2,3,4\n", /both give x0. Choose one, such as --column x0=x/],
    ["x0,p0,t_end\n1,2,3\n", /--t-end is the same for all members/],
    ["x0,p0,k\n1,2,3\n", /both --param k=VALUE and the column "k"/, "--param k=2"],
    ["x0,speed\n1,2\n", /no column gives p0.*for a velocity, --column v0=HEADER/],
    ["x0,p0\n1,2\n", /no column "weight"/, "--column mass=weight"],
  ])("%j", async (content, message, flags) => {
    expect(await read(content, flags)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});

describe("a file that is no table gets a short refusal that names the format", () => {
  const records = Array.from({ length: 500 }, (_, i) => ({ x0: i / 7, p0: 1 }));
  test.each([
    ["records", JSON.stringify(records), /JSON.*CSV/],
    ["indented records", JSON.stringify(records, null, 2), /JSON.*CSV/],
    ["JSON lines", records.map((record) => JSON.stringify(record)).join("\n"), /JSON.*CSV/],
    ["pairs", JSON.stringify(records.map(Object.values)), /JSON.*CSV/],
    ["columns", '{"columns": ["a", "x0", "p0", "b"], "data": [[1, 2, 3, 4]]}', /JSON.*CSV/],
    ["one huge line", JSON.stringify(Array(100).fill(records)), /CSV/],
    ["XML", "<m><x0>1</x0></m>".repeat(5000), /CSV/],
  ])("%s", async (_, content, message) => {
    const { status, stdout, stderr } = await read(content);
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
    expect(stderr.length).toBeLessThan(1200);
  });
});

describe("a doubtful reading gets one warning, also with --quiet", () => {
  test.each([
    ["0,1\n0.5,2\n", "-q"],
    ["0,1,2\n0.5,2,3\n", "-q --columns x0,p0,mass"],
    ["0\n0.5\n", "-q --columns x0 --p0 2"],
  ])("pandas's header in %j, whose remedies work", async (content, flags) => {
    // A checkpoint has the input read twice.
    const { stdout, stderr } = await read(content, `${flags} --checkpoint job`);
    expect(columnsOf(stdout).x).toEqual(["0", "0.5"]);
    expect(stderr).toMatch(/^lexgrad: warning: line 1, .*pandas.*--skip-lines 1.*0\.0\n$/);
    const [skipped, kept] = await Promise.all([
      read(content, `${flags} --skip-lines 1`),
      read(content.replace("0", "0.0"), flags),
    ]);
    expect([columnsOf(skipped.stdout).x, skipped.stderr]).toEqual([["0.5"], ""]);
    expect([kept.stdout, kept.stderr]).toEqual([stdout, ""]);
  });

  test.each(["# run v 2 of the scan", "# theta and v0 in SI", "# v final\n# made by a script"])(
    "two unnamed columns under %j, whose remedies work",
    async (comment) => {
      const [plain, ofMomentum, ofVelocity] = await Promise.all(
        ["", " --columns x0,p0", " --columns x0,v0"].map((flags) =>
          read(`${comment}\n0.5 3\n`, `-q --mass 2${flags}`),
        ),
      );
      expect(columnsOf(plain.stdout)).toMatchObject({ x: ["0.5"], p: ["3"] });
      expect(plain.stderr).toMatch(/^lexgrad: warning: .*--columns x0,p0 or --columns x0,v0\n$/);
      expect([ofMomentum.stdout, ofMomentum.stderr]).toEqual([plain.stdout, ""]);
      expect([columnsOf(ofVelocity.stdout).p, ofVelocity.stderr]).toEqual([["6"], ""]);
    },
  );

  test("R's row numbers without quotes", async () => {
    const { stdout, stderr } = await read("x0 p0\n1 0.5 3\n2 1.5 4\n", "-q");
    expect(columnsOf(stdout)).toMatchObject({ row: ["1", "2"], x: ["0.5", "1.5"], p: ["3", "4"] });
    expect(stderr).toMatch(/^lexgrad: warning: .*row names.*--skip-lines 1 --columns NAMES\n$/);
  });
});

test("the input may have a row of units", async () => {
  const files = { "in.csv": "id,x0,v0\n,m,m/s\na,1,2\n" };
  expectClose(await resultOf(files, `run --force 0 -i in.csv ${EXACT}`, /line 2, .* row of units/), { x: 3 });
});

test("one message mends all of the input's headers that have units", () =>
  expectRefusal(
    { "in.csv": "x [kpc],y [kpc]\n1,2\n" },
    `run --potential x*y --coordinates x,y --v0 0 -i in.csv ${EXACT}`,
    "--column 'x0=x [kpc]' --column 'y0=y [kpc]'",
  ));
