// What the quick and the long tests of mismatched-functions.test.ts share.

export const spring = { V: (x) => (x * x) / 2, dV: (x) => x, d2V: () => 1 };
