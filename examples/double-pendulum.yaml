# A double pendulum. a and b are the angles of its upper and lower rods from the vertical.
lagrangian: T - V
define:
  T: (m1 + m2)*l1^2*v_a^2/2 + m2*l2^2*v_b^2/2 + m2*l1*l2*v_a*v_b*cos(a - b)
  V: -(m1 + m2)*g*l1*cos(a) - m2*g*l2*cos(b)
params: { m1: 2, m2: 1, l1: 1, l2: 0.7, g: 9.81 }
x0: { a: 120deg, b: -10deg }
v0: { a: 0, b: 1 }
tEnd: 3
tolerance: 1e-12
