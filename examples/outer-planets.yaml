# biome-ignore-all format: each body has a row.
# The Sun (1), Jupiter (2), Saturn (3), Uranus (4), Neptune (5) and Pluto (6), in AU, days and solar masses.
# The data are those of Hairer, Lubich and Wanner, Geometric Numerical Integration, section I.2.
define:
  N: 6
  r(i, j): hypot(x[i] - x[j], y[i] - y[j], z[i] - z[j])
potential: -G*sum(sum(m[i]*m[j]/r(i, j), j, i + 1, N), i, 1, N)
params: { G: 2.95912208286e-4, m1: 1.00000597682, m2: 0.000954786104043, m3: 0.000285583733151,
          m4: 0.0000437273164546, m5: 0.0000517759138449, m6: 1/1.3e8 }
mass:
  x[i = 1..N]: m[i]
  y[i = 1..N]: m[i]
  z[i = 1..N]: m[i]
x0: { x1:   0,         y1:   0,         z1:   0,
      x2:  -3.5023653, y2:  -3.8169847, z2:  -1.5507963,
      x3:   9.0755314, y3:  -3.0458353, z3:  -1.6483708,
      x4:   8.3101420, y4: -16.2901086, z4:  -7.2521278,
      x5:  11.4707666, y5: -25.7294829, z5: -10.8169456,
      x6: -15.5387357, y6: -25.2225594, z6:  -3.1902382 }
v0: { x1: 0,          y1:  0,          z1:  0,
      x2: 0.00565429, y2: -0.00412490, z2: -0.00190589,
      x3: 0.00168318, y3:  0.00483525, z3:  0.00192462,
      x4: 0.00354178, y4:  0.00137102, z4:  0.00055029,
      x5: 0.00288930, y5:  0.00114527, z5:  0.00039677,
      x6: 0.00276725, y6: -0.00170702, z6: -0.00136504 }
tEnd: 200000
tolerance: 1e-12
