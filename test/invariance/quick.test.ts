// A quick share of the invariance tests. test/long has a larger one, and `npm run invariance` takes any.
import { testFamilies } from "./suite.ts";

testFamilies({ first: 159, count: 14, each: 2 });
