// Declares how the distinct words of a project are asked for those that resemble a typed one.

interface Lengths {
  shortest: number;
  longest?: number;
}

/** Words with a start, or with any from that one to `lastStart`; or words with a piece between two places. */
export type WordProbe = Lengths & ({ start: string; lastStart?: string } | { piece: string; from: number; to: number });

export interface WordProbes {
  /** These are looked up as they are. */
  words: string[];
  probes: WordProbe[];
  /** Of a longer word only this much is needed. */
  cutAfter: number;
}
