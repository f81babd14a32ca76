// npm run figures: draws the paper's seven figures, tests its claims, and rewrites the tables of two docs pages.
import { publish, table } from "../support/report.mjs";
import { ACCURACY_CLAIMS } from "./accuracy-claims.mjs";
import { methodsTable } from "./methods.mjs";
import { plotFigures } from "./plots.mjs";
import { SCHEME_CLAIMS } from "./scheme-claims.mjs";

function claimsTable(claims) {
  const rows = claims
    .map((claim) => claim())
    .map(({ says, measured, holds }) => [says, measured, holds ? "yes" : "**no**"]);
  return table(["The paper says", "Measured", "Holds"], rows);
}

plotFigures();
publish("paper.md", { scheme: claimsTable(SCHEME_CLAIMS), accuracy: claimsTable(ACCURACY_CLAIMS) });
publish("choosing.md", { methods: methodsTable() });
