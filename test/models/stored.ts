// An ensemble with every way to write a model. test/fixtures/snapshot-v3/model.snapshot has it after STEPS_SAVED steps.
export const STEPS_SAVED = 13;

/** Each coordinate has the mass i, and the push F(t) + floor(t). */
export const MODEL = {
  define: { N: 2, "square(u)": "u^2" },
  lagrangian: "sum(i*square(v_q[i])/2, i, 1, N)",
  force: { "q[i = 1..N]": "F(t) + floor(t)" },
  tables: { F: { at: [0, 1, 2], values: [0, 2, 0], interpolation: "linear", outside: "periodic" } },
  params: { u: [1, 2, 3] },
  x0: { "q[i = 1..N]": "i*deg" },
  v0: "u/2",
  dt: 0.1,
};
