// All that a link shares, and how it is written in the fragment of a URL.

import type { Dialect, Target } from "../package/src/index.js";

export type Semantics = "context" | "full-web";
export type Binding = [name: string, value: string];

const dialects: Dialect[] = [
  "standard",
  "blazegraph",
  "graphdb",
  "jena",
  "neptune",
  "oxigraph",
  "qlever",
  "rdf4j",
  "rdflib",
  "stardog",
  "virtuoso",
  "wikidata",
];

export interface State {
  query: string;
  target: Target;
  dialect: Dialect;
  templates: boolean;
  snapshot: string;
  semantics: Semantics;
  bindings: Binding[];
}

export function toFragment(state: State, defaults: State): string {
  const fields = new URLSearchParams();
  for (const name of ["target", "dialect", "templates", "semantics"] as const) {
    if (state[name] !== defaults[name]) {
      fields.set(name, String(state[name]));
    }
  }
  for (const [name, value] of state.bindings) {
    fields.append("bind", `${name}=${value}`);
  }
  fields.set("query", state.query);
  if (state.snapshot !== defaults.snapshot) {
    fields.set("snapshot", state.snapshot);
  }
  return `#${fields.toString()}`;
}

/** Reads as much as it can. `faults` says what it could not. */
export function fromFragment(fragment: string, defaults: State): { state: State; faults: string[] } {
  const text = fragment.replace(/^#/, "");
  const fields = new URLSearchParams(text);
  const faults: string[] = [];
  if (text !== "" && !fields.has("query")) {
    faults.push("it has no query");
  } else if (!isWellEncoded(text)) {
    faults.push("some characters are cut off or badly encoded");
  }
  function choose<T extends string>(name: string, choices: T[]): T | undefined {
    const choice = choices.find((known) => known === fields.get(name));
    if (fields.has(name) && choice === undefined) {
      faults.push(`its value for \`${name}\` is unknown`);
    }
    return choice;
  }
  const state: State = {
    query: fields.get("query") ?? defaults.query,
    target: choose<Target>("target", ["web", "endpoint"]) ?? defaults.target,
    dialect: choose<Dialect>("dialect", dialects) ?? defaults.dialect,
    templates: (choose("templates", ["true", "false"]) ?? String(defaults.templates)) === "true",
    snapshot: fields.get("snapshot") ?? defaults.snapshot,
    semantics: choose<Semantics>("semantics", ["context", "full-web"]) ?? defaults.semantics,
    bindings: fields.getAll("bind").map((binding) => {
      const [name = "", ...value] = binding.split("=");
      return [name, value.join("=")];
    }),
  };
  return { state, faults };
}

function isWellEncoded(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}
