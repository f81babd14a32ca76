// Writes a system as the options of a call. A *view* is plain data that says how: see transforms.ts.
import { frameOf } from "./frame.ts";
import { formFor } from "./generate.ts";
import { OBSERVERS } from "./observers.ts";
import { LENGTH, PURE, spellings, sum, TIME } from "./pen.ts";
import { randomFor } from "./random.ts";
import { KINDS } from "./terms.ts";
import { moved } from "./vectors.ts";

const NAMES = ["x", "y", "z"];
const byName = (names, values) => Object.fromEntries(names.map((name, j) => [name, values[j]]));
const sumOf = (parts) => (parts.some(Boolean) ? sum(parts.filter(Boolean)) : undefined);

/** The system's coordinates, velocities and time as texts, and the way back for its forces. */
function variablesOf(names, view, frame, parameter) {
  const { turn, stretch, origin, epoch } = view;
  const factors = frame.matrix.map((row, i) =>
    row.map((value, j) => (turn || (stretch && i === j) ? parameter(value, PURE) : undefined)),
  );
  const times = (i, j, text) => (factors[i][j] && text ? `${factors[i][j]}*${text}` : undefined);
  const mapped = (texts, entry) =>
    turn || stretch ? names.map((_, i) => sumOf(names.map((_, j) => entry(i, j, texts[j])))) : texts;
  const offsets = names.map((name, j) => (origin ? `(${name} - ${parameter(origin[j], LENGTH)})` : name));
  const velocities = names.map((name) => `${view.isFirstOrder ? "w" : "v"}_${name}`);
  return {
    q: mapped(offsets, times),
    v: mapped(velocities, times),
    t: epoch ? `(t - ${parameter(epoch, TIME)})` : "t",
    velocities,
    generalised: (forces) => mapped(forces, (j, i, text) => times(i, j, text)),
  };
}

/** Numbers between −size and size. The opposite size gives the opposite numbers. */
function nudgesOf(seed, { size, pattern } = { size: 0, pattern: 0 }) {
  const random = randomFor(seed, `nudge ${pattern}`);
  return () => size * random.signed(0.3, 1);
}

function withCompanions(call, { mass, speed, frequency, count = 1 }) {
  const names = Array.from({ length: count }, (_, k) => `far${k || ""}`);
  const each = (value) => byName(names, Array(count).fill(value));
  const springs =
    frequency && [call.potential ?? 0, ...names.map((name) => `spring*${name}^2/2`)].join(" + ");
  return {
    ...call,
    ...(springs && { potential: springs, params: { ...call.params, spring: mass * frequency ** 2 } }),
    x0: { ...each(0), ...call.x0 },
    v0: { ...each(speed), ...call.v0 },
    mass: { ...each(mass), ...call.mass },
  };
}

/** The gauge adds d(t·Σx/10)/dt, which moves the momenta and nothing else. */
function withWholeEnergy({ potential = 0, mass, ...call }, energyAs) {
  const names = Object.keys(mass);
  const params = { ...call.params, ...Object.fromEntries(names.map((name) => [`M${name}`, mass[name]])) };
  const each = (termOf) => sum(names.map(termOf));
  if (energyAs === "hamiltonian")
    return { ...call, params, hamiltonian: `${each((q) => `p_${q}^2/(2*M${q})`)} + ${potential}` };
  const gauge = energyAs === "lagrangian" ? 0 : each((q) => `(t*v_${q} + ${q})/10`);
  return { ...call, params, lagrangian: `${each((q) => `M${q}*v_${q}^2/2`)} + ${gauge} - ${potential}` };
}

/** Each term gets a name with an index, and each start becomes a formula. */
function withDefinitions(call, energies) {
  const named = (prefix, values) => Object.entries(values).map(([key, value]) => [`${prefix}${key}`, value]);
  const pointers = (prefix, values, textOf) =>
    Object.fromEntries(Object.keys(values).map((key) => [key, textOf(`${prefix}${key}`)]));
  const forces = Object.fromEntries(Object.entries(call.force ?? {}).filter(([, text]) => text));
  return {
    ...call,
    define: {
      N: energies.length,
      "half(u)": "u/2",
      ...Object.fromEntries([...named("V", energies), ...named("F", forces)]),
    },
    params: { ...call.params, ...Object.fromEntries(named("start_", call.x0)) },
    potential: call.potential && "sum(V[i - 1], i, 1, N)",
    force: call.force && pointers("F", forces, (name) => name),
    x0: pointers("start_", call.x0, (name) => `2*half(${name})`),
  };
}

/** A sawtooth with the period π, and a triangle wave. */
const TABLES = {
  saw: {
    at: [-Math.PI / 2, 0.3, Math.PI / 2],
    values: [-Math.PI / 2, 0.3, Math.PI / 2],
    outside: "periodic",
  },
  zigzag: {
    at: [0, 0.5, 1.5, 2].map((turn) => turn * Math.PI),
    values: [0, Math.PI / 2, -Math.PI / 2, 0],
    interpolation: "linear",
    outside: "periodic",
  },
};

/** A parameter that no formula uses is an error, and such a table gives a warning. */
function withUsedParameters({ params, ...call }) {
  const used = new Set(JSON.stringify(call).match(/\w+/g));
  const onlyUsed = (named) => Object.fromEntries(Object.entries(named).filter(([name]) => used.has(name)));
  return { ...call, params: onlyUsed(params), tables: onlyUsed(TABLES) };
}

/** Returns the `call`, or none if the system cannot be written in this view; and what is needed to read its result. */
export function write(system, view = {}) {
  const { seed, terms, observer } = system;
  const { isWatched = system.isWatched, stepping = system.stepping, lead = 0, respelling = 0 } = view;
  const [frame, names] = [frameOf(system, view), NAMES.slice(0, system.masses.length)];
  const [params, inner] = [{}, []];
  const [nudge, spelling] = [nudgesOf(seed, view.nudge), formFor(seed, "spelling")];

  function parameter(value, dimension) {
    const name = `c${Object.keys(params).length}`;
    params[name] = value * frame.unitOf(dimension);
    return name;
  }
  const { q, v, t, velocities, generalised } = variablesOf(names, view, frame, parameter);
  const [start, velocity] = [system.start, system.velocity].map((list) =>
    list.map((value) => value + nudge()),
  );
  const pen = {
    ...spellings((...texts) => texts[(spelling.below(texts.length) + respelling) % texts.length]),
    q,
    v,
    t,
    number: (value, dimension) => parameter(value * (1 + nudge()), dimension),
    from: (point) => point.map((value, i) => `(${q[i]} - ${pen.number(value, LENGTH)})`),
    /** A new variable, which is a length and starts at 0. */
    firstOrder: () => inner[inner.push(`s${inner.length}`) - 1],
  };

  const parts = terms.map((term) => KINDS[term.kind].write(term, pen));
  const totalOf = (key) => generalised(names.map((_, i) => sumOf(parts.map((part) => part[key]?.[i]))));
  const forces = totalOf("force").map((text) => (view.hasZeroForce ? `${text ?? 0} + 0` : text));
  const rates = Object.assign({}, ...parts.map((part) => part.rates));
  const x0 = {
    ...byName(names, frame.writePosition(moved(start, velocity, -lead))),
    ...byName(inner, Array(inner.length).fill(0)),
  };

  let call;
  if (view.isFirstOrder) {
    if (parts.some(({ energy, gradient }) => energy && !gradient)) return {};
    const accelerations = totalOf("gradient").map(
      (slope, j) => `(${forces[j] ?? 0} - ${slope ?? 0})/${parameter(frame.masses[j], PURE)}`,
    );
    call = {
      rates: { ...byName(names, velocities), ...byName(velocities, accelerations), ...rates },
      x0: { ...x0, ...byName(velocities, frame.writeVelocity(velocity)) },
    };
  } else {
    call = {
      potential: sumOf(parts.map(({ energy }) => energy)),
      ...(forces.some(Boolean) && { force: byName(names, forces) }),
      ...(inner.length > 0 && { rates }),
      x0,
      v0: byName(names, frame.writeVelocity(velocity)),
      mass: byName(names, frame.masses),
    };
  }

  // It is written last, so that the other formulas are the same with it and without.
  if (isWatched) {
    const when = OBSERVERS[observer.kind](observer, pen);
    call.crossing = { when, direction: observer.direction, ...(lead && { after: frame.writeTime(0) }) };
  }
  call = { ...call, params, ...stepping, t0: frame.writeTime(-lead), tEnd: frame.writeTime(system.span) };
  if (stepping.dt) call.dt = stepping.dt * frame.unitOf(TIME);
  if (view.energyAs) call = withWholeEnergy(call, view.energyAs);
  if (view.usesDefinitions)
    call = withDefinitions(
      call,
      parts.flatMap(({ energy }) => energy ?? []),
    );
  if (view.companion) call = withCompanions(call, view.companion);
  return { call: withUsedParameters(call), frame, names, velocities, inner };
}
