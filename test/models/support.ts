// What the tests of the ways to write a model share.
export const tolerance = 1e-12;

export const listOf = (count, at) => Array.from({ length: count }, (_, i) => at(i));

export const DOUBLE_PENDULUM = {
  lagrangian: "T - V",
  define: {
    T: "(m1 + m2)*l1^2*v_a^2/2 + m2*l2^2*v_b^2/2 + m2*l1*l2*v_a*v_b*cos(a - b)",
    V: "-(m1 + m2)*g*l1*cos(a) - m2*g*l2*cos(b)",
  },
  params: { m1: 2, m2: 1, l1: 1, l2: 0.7, g: 9.81 },
  x0: { a: "120*deg", b: "-10*deg" },
  v0: { a: 0, b: 1 },
};

/** Unit masses on unit rods, each at its own angle from the vertical. */
export const pendulumOf = (N) => ({
  define: { N, "X(i)": "sum(cos(a[j])*v_a[j], j, 1, i)", "Y(i)": "sum(sin(a[j])*v_a[j], j, 1, i)" },
  lagrangian: "sum((X(i)^2 + Y(i)^2)/2 + (N + 1 - i)*cos(a[i]), i, 1, N)",
  x0: { "a[i = 1..N]": "0.5 + i/10" },
  v0: 0,
});

export function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}
