// The options and the results. The results are the JSON of the command, so their names are in snake case.

export type Target = "web" | "endpoint";
export type Dialect =
  | "standard"
  | "blazegraph"
  | "graphdb"
  | "jena"
  | "neptune"
  | "oxigraph"
  | "qlever"
  | "rdf4j"
  | "rdflib"
  | "stardog"
  | "virtuoso"
  | "wikidata";
export type Verdict = "safe" | "conditional" | "unsafe";

/** What is assumed about a query. Each option means what the command's flag of that name means. */
export interface Settings {
  /** The default is `standard`. */
  dialect?: Dialect;
  /** Accept template placeholders such as `{{ x }}` and `${x}`. */
  templates?: boolean;
  /** The variables whose values the caller supplies, or globs such as `_*`. */
  parameters?: readonly string[];
  /** Namespaces by prefix, for the prefixes that a query may use without declaring them. */
  prefixes?: Readonly<Record<string, string>>;
  /** The base IRI of a query that has no BASE. */
  base?: string;
}

export interface CheckOptions extends Settings {
  /** `web`, the default, demands Web-safeness. `endpoint` is for queries that are sent to a triple store. */
  target?: Target;
  /** Report what would not work on this other engine. */
  to?: Dialect;
  /** Report only these rules. */
  select?: readonly string[];
  /** Do not report these rules. */
  ignore?: readonly string[];
  /** The `path` of the result. The default is `query.rq`. */
  path?: string;
}

export interface FixOptions extends CheckOptions {
  /** Also apply the fixes that may change the query's meaning. */
  unsafeFixes?: boolean;
}

export interface ExplainOptions extends Settings {
  /** If the query is unsafe, search for a small Web that shows it. */
  witness?: boolean;
  /** Add what is needed to draw the query and its witness. */
  details?: boolean;
}

export interface FormatOptions extends Settings {
  /** The default is 2. */
  indent?: number | "tab";
  /** The default is 100. */
  lineWidth?: number;
  /** The default is `upper`. */
  keywordCase?: "upper" | "lower" | "preserve";
}

/** Both numbers start at 1, and columns count Unicode characters. `offsetAt` gives the index in a string. */
export interface Position {
  line: number;
  column: number;
}

export interface Region {
  start: Position;
  /** Exclusive. */
  end: Position;
}

export interface Diagnostic extends Region {
  rule: string;
  severity: "error" | "warning";
  message: string;
  help: string | null;
  related: (Region & { message: string })[];
  fix: Fix | null;
}

export interface Fix {
  title: string;
  /** Whether it keeps the query's meaning. */
  safe: boolean;
  /** Each replaces a region of the original text. They do not overlap. */
  edits: (Region & { text: string })[];
}

/** One file of `sparqlint check --format json`. */
export interface CheckResult {
  path: string;
  /** `null` for an update, for the target `endpoint`, and if errors or placeholders leave it open. */
  verdict: Verdict | null;
  diagnostics: Diagnostic[];
  /** How many diagnostics are over the limit. */
  omitted: number;
}

export interface FixResult {
  text: string;
  /** How many fixes were applied. */
  applied: number;
}

/** The output of `sparqlint explain --format json`. Names of variables have no `?`. */
export interface Explanation {
  version: 1;
  verdict: Verdict | null;
  variables: string[];
  /** The variables that every solution binds. */
  sbv: string[];
  /** The variables whose values lookups can find. */
  cbv: string[];
  /** The smallest sets of parameters that would make the query safe, best first. */
  missing_parameters: string[][];
  plan: PlanEntry[];
  /** The result of the criterion of Hartig and Pirrò (2015), if it covers the query. */
  published: { holds: boolean; cbv: string[] } | null;
  diagnostics: Diagnostic[];
  /** Only with the option `witness`. */
  witness?: Witness | null;
  /** Only with the option `details`. */
  graph?: Graph;
  /** Only with the option `details`. Each pattern comes before those inside it. */
  patterns?: Pattern[];
}

/** A step, or a heading, which has neither `step` nor `line`. */
export interface PlanEntry {
  step: number | null;
  depth: number;
  action: string;
  text: string;
  line: number | null;
  binds: string[];
}

/** A Web on which documents that no client can find change the answer. */
export interface Witness {
  /** A snapshot in TriG. */
  web: string;
  /** The URLs of the hidden documents. */
  hidden: string[];
  /** The value of each parameter, as in N-Triples. */
  parameters?: Record<string, string>;
  /** Only with the option `details`, as are the lines of the two answers. */
  documents?: WitnessDocument[];
  with_hidden?: string[];
  without_hidden?: string[];
}

export interface WitnessDocument {
  url: string;
  hidden: boolean;
  triples: [subject: string, predicate: string, object: string][];
  /** The URLs of the other documents that its triples mention. */
  links: string[];
  /** Whether the query or a parameter has an IRI of this document. */
  named: boolean;
}

export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

export interface GraphNode extends Region {
  text: string;
  kind: "variable" | "parameter" | "unnamed" | "iri" | "constant" | "origin";
  /** Set if it is a cause of the verdict. */
  problem: "unbounded" | "computed" | null;
}

/** It leads from what must be known to what is then found. */
export interface GraphEdge extends Region {
  /** Indexes of nodes. */
  from: number;
  to: number;
  text: string;
  kind: "lookup" | "match" | "source" | "binding";
  /** The numbers of its steps in the plan. */
  steps: number[];
  /** Whether it cannot be evaluated. */
  blocked: boolean;
  /** Whether `to` has to be looked up too. */
  both_ends: boolean;
  /** What encloses it, from the outside in, such as `OPTIONAL`. */
  within: string[];
}

/** A row of the table of `sparqlint explain`. Variables have their `?`. */
export interface Pattern extends Region {
  text: string;
  depth: number;
  sbv: string[];
  x: string[];
  cbv: string[];
  unbounded: boolean;
}
