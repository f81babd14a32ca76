// Puts the judge's reports into words, and counts how much they have shown.

export const faultsOf = ({ comparisons }) => comparisons.filter(({ verdict }) => verdict === "fault");

export function headlineOf({ seed, terms, stepping, isWatched, observer }, { transform, aspect, symptom }) {
  const kinds = [...terms.map(({ kind }) => kind), ...(isWatched ? [`observer: ${observer.kind}`] : [])];
  const steps = `${stepping.method}, ${stepping.tolerance ? "tolerance" : "fixed"}`;
  return `seed ${seed} | ${transform} | ${aspect}: ${symptom} | ${kinds.join(", ")} | ${steps}`;
}

/** The calls that disagree, ready to paste, each with its outcome in the system's own axes and units. */
export const callsOf = ({ runs }) =>
  runs
    .flatMap(({ calls, failure, motion, crossings, steps }) => [
      ...calls.map((call) => `  integrateBatch(${JSON.stringify(call)})`),
      `  // ${failure ?? JSON.stringify({ motion, crossings, steps })}`,
    ])
    .join("\n");

/** Each tally maps a name to `{ hits, tries }`. */
export function talliesOf(reports) {
  const tallies = { faulty: {}, voided: {}, met: {} };
  function count(tally, name, isHit) {
    for (const key of [name, "all"]) {
      tally[key] ??= { hits: 0, tries: 0 };
      tally[key].tries++;
      tally[key].hits += Number(isHit);
    }
  }

  for (const { system, comparisons, met } of reports) {
    for (const { transform, verdict } of comparisons) {
      count(tallies.faulty, transform, verdict === "fault");
      count(tallies.voided, transform, verdict === "void");
    }
    if (!met) continue;
    for (const { kind } of system.terms) count(tallies.met, kind, met.kinds.includes(kind));
    if (system.isWatched) count(tallies.met, "a crossing", met.crossing);
  }
  return tallies;
}
