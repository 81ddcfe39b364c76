/** The limits of a search. What is left out is taken from the model. */
export interface Limits {
  /** Only results that cost this much or less. `Infinity` lifts the model's cutoff. */
  maxCost?: number;
  /** Only results that cost at most this much for each character of the input. */
  maxCostPerChar?: number;
  /** Only results that cost at most this much more than the best. */
  beam?: number;
  /** Truncates a search after this many steps, which bounds its time; 0 for no cap. */
  maxSteps?: number;
  /** Trades exactness for speed: drops the paths that are this far behind the best. */
  approximate?: number;
}

export interface LookupOptions extends Limits {
  /** How many results to find. */
  k?: number;
}

export interface CheckerOptions extends Limits {
  /** The most suggestions for a word; ten by default. */
  k?: number;
  /** Words and names that are right. */
  keep?: Iterable<string> & object;
  /** Whether neighbouring words order the suggestions, as by default. */
  context?: boolean;
  /** Whether to report listed words that do not fit, such as "form" for "from". */
  realWords?: boolean;
}

export interface NormalizerOptions extends Limits {
  /** The most alternatives of a word; five by default. */
  k?: number;
  /** Words and names to leave alone. */
  keep?: Iterable<string> & object;
  /** What to write for some words, whatever the model says. */
  exceptions?: Record<string, string> | Map<string, string>;
  /** A word is left alone unless its best result has this confidence, from 0 to 1. */
  threshold?: number;
  /** Whether neighbouring words have a say, as by default. */
  context?: boolean;
}

/** What is prose in a text. */
export interface MarkupOptions {
  /** Plain by default. TEI is `"xml"`. */
  markup?: "plain" | "xml" | "html" | "markdown" | "tex";
  /** Elements, or TeX's commands and environments, to leave alone. */
  skip?: string[];
  /** Those that words run through. */
  inline?: string[];
  /** Text that is marked as being in another language is left alone. The default is the model's. */
  languages?: string[];
}

export interface DocumentOptions extends MarkupOptions {
  /** How a change is written into XML: in place, as `<choice>`, or as `<w norm="…">`. */
  tei?: "replace" | "choice" | "norm";
  /** Whether such an element gives its confidence as `@cert`. */
  cert?: boolean;
  /** Its `@resp`. */
  resp?: string;
}

/** `"truncated"` if the step cap ended the search, so that there may be more results. */
export type Status = "complete" | "truncated" | "approximate";

export interface Candidate {
  output: string;
  /** The negative logarithm of a probability: lower is likelier. */
  cost: number;
  /** Set if this is just the input, which trained models give when they have no result. */
  fallback?: true;
}

export interface Lookup {
  results: Candidate[];
  status: Status;
  stats: { steps: number; pushes: number };
}

/** A wrong word. In a plain text, `text.slice(start, end)` is `word`. */
export interface Misspelling {
  start: number;
  end: number;
  word: string;
  suggestions: string[];
}

export interface Alternative {
  output: string;
  cost: number;
  /** The probability that it is right. */
  confidence: number;
}

/** A word and what becomes of it. In a plain text, `text.slice(start, end)` is `input`. */
export interface Word {
  start: number;
  end: number;
  input: string;
  output: string;
  decision: "model" | "exception" | "doubtful" | "unknown" | "skipped";
  confidence: number;
  alternatives: Alternative[];
  status: Status;
}

export interface Analysis {
  output: string;
  /** All words, changed or not. */
  words: Word[];
  /** The changes that could not be written into the markup. */
  warnings: { line: number; column: number; message: string }[];
}

/** What is thrown, unless an argument has the wrong type or range. */
export interface PhifstError extends Error {
  kind: "invalid" | "limit" | "usage" | "diverges";
}
