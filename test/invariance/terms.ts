// A term of a system is plain data: its `kind`, a `strength` whose 0 switches it off, and what else its kind draws.
//
// A kind has:
//   draw(scene)       the term's data. What shapes its formula comes from `scene.form`, and numbers from `scene.random`
//   write(term, pen)  its `energy` and that energy's `gradient` if it has one everywhere; or its `force`, and `rates`
//   steer(term, q)    optional: its force as numbers, by which later terms are put in the member's way
//   tags, shuns       what it is, and what it cannot share a system with
//   leastSize, weight optional: the coordinates that it needs, and how often it is drawn
//
// The tags:
//   background   It acts over the whole run
//   local        It is 0 along the straight line on which the member would have come to its start
//   pushing      It may push a member that is at rest at the origin
//   rough        It has points at or near which a series converges slowly
//   sharp        Its force or energy jumps on a surface
//   jumping      Its energy does
//   forced       It has a force
//   damping      That force reads a velocity
//   sticking     It can hold one coordinate still
//   first-order  It brings a variable with a rate
import { FORCES } from "./forces.ts";
import { POTENTIALS } from "./potentials.ts";

export const KINDS = { ...POTENTIALS, ...FORCES };

export const isTagged = ({ kind }, tag) => KINDS[kind].tags.includes(tag);
export const has = ({ terms }, tag) => terms.some((term) => isTagged(term, tag));
