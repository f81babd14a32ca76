// What the quick and the long tests of checkpoint.test.ts share.

export const doneBefore = ({ stderr }) =>
  Number(/resumed with ([\d.,e-]+) done/.exec(stderr)[1].replaceAll(",", ""));
