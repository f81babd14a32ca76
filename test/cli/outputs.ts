// What the quick and the long tests of output.test.ts share.

export const JOB = "run --potential pendulum --dt 0.1 --steps 1 --p0 0";
