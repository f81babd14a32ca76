import { testEnclosures } from "../../enclosures/suite.ts";
import { SEED } from "../../support/checks.ts";

testEnclosures({ seed: SEED + 1, pieces: 400, formulas: 1500 });
