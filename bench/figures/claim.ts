/** A statement of the paper, and what an experiment makes of it. */
export interface Claim {
  says: string;
  measured: string;
  holds: boolean;
}
