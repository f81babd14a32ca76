// npm run figures: draws the paper's seven figures, tests its claims, and rewrites the tables of two docs pages.
import { publish, table } from "../support/report.ts";
import { ACCURACY_CLAIMS } from "./accuracy-claims.ts";
import type { Claim } from "./claim.ts";
import { methodsTable } from "./methods.ts";
import { plotFigures } from "./plots.ts";
import { SCHEME_CLAIMS } from "./scheme-claims.ts";

function claimsTable(claims: (() => Claim)[]): string {
  const rows = claims
    .map((claim) => claim())
    .map(({ says, measured, holds }) => [says, measured, holds ? "yes" : "**no**"]);
  return table(["The paper says", "Measured", "Holds"], rows);
}

plotFigures();
publish("paper.md", { scheme: claimsTable(SCHEME_CLAIMS), accuracy: claimsTable(ACCURACY_CLAIMS) });
publish("choosing.md", { methods: methodsTable() });
