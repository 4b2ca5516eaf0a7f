// The editor of the query, its controls, and links to it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PREFIXES, launch, link } from "./browser.js";
import { checked, sample, samples, sparqlint } from "./command.js";

const site = await launch();

function diagnosticsOfCommand(query: string, ...flags: string[]): string[] {
  return checked(query, ...flags).diagnostics.map(
    ({ start, severity, rule, message }) =>
      `${start.line}:${start.column} ${severity} ${rule}: ${message.replaceAll("`", "")}`,
  );
}

test("each sample has the diagnostics and the verdict that the command gives it", async (context) => {
  const visit = await site.visit(context);
  for (const query of samples()) {
    await visit.enter(query);
    assert.deepEqual(await visit.diagnostics(), diagnosticsOfCommand(query), query);
    const verdict = await visit.page.locator(".verdict").getAttribute("class");
    assert.equal(verdict, `verdict ${checked(query).verdict ?? "none"}`, query);
  }
});

test("typing changes the diagnostics, and each underlines its text", async (context) => {
  const visit = await site.visit(context, link({ query: `${PREFIXES}ASK { :a :b "😀" . :a :b ?v` }));
  assert.match((await visit.diagnostics()).join(), /error syntax/);
  await visit.query.press("ControlOrMeta+End");
  await visit.page.keyboard.type(" . ?who :b ?v }");
  await visit.analyzed();
  assert.deepEqual(await visit.diagnostics(), diagnosticsOfCommand(await visit.queryText()));
  assert.equal((await visit.texts(".cm-lintRange-error")).join(""), "?who");
});

test("the controls act as the flags of the command", async (context) => {
  const query = "SELECT ?cat { ?cat wdt:P31 {{ class }} }";
  const visit = await site.visit(context, link({ query }));
  const flags: string[] = [];
  for (const [flag, operate] of [
    ["--templates", () => visit.page.getByLabel("Templates").check()],
    ["--dialect=wikidata", () => visit.choose("Dialect", "Wikidata")],
    ["--target=endpoint", () => visit.choose("Target", "Endpoint")],
  ] as const) {
    const before = await visit.diagnostics();
    flags.push(flag);
    await operate();
    await visit.analyzed();
    assert.deepEqual(await visit.diagnostics(), diagnosticsOfCommand(query, ...flags));
    assert.notDeepEqual(await visit.diagnostics(), before, flag);
  }
});

test("pointing at a variable describes it", async (context) => {
  const visit = await site.visit(context, link({ query: sample("friends-of-friends.rq") }));
  await visit.page.locator("#query .token-variable", { hasText: "?homepage" }).last().hover();
  await visit.sees(".cm-tooltip .hover", "?homepage");
});

test("a fix is one step that can be undone", async (context) => {
  const visit = await site.visit(context);
  await visit.press("Move the pattern into the OPTIONAL");
  await visit.sees(".verdict.safe", "Safe");
  await visit.page.keyboard.press("ControlOrMeta+z");
  assert.equal(await visit.queryText(), sample("friends.rq"));
});

test("Fix and Format change the query as the command does", async (context) => {
  const query = `${PREFIXES}PREFIX unused: <http://example.org/unused#>\nask{:a :b ?c.?c :d :e} # kept`;
  const visit = await site.visit(context, link({ query }));
  await visit.press("Fix");
  await visit.sees("#notice", "Fixed 1 diagnostic.");
  const fixed = await visit.queryText();
  assert.equal(fixed, query.replace(/PREFIX unused.*\n/, ""));
  await visit.press("Format");
  await visit.sees("#query", /ASK/);
  assert.equal(await visit.queryText(), sparqlint(["format"], fixed));

  await visit.enter("ask {");
  await visit.press("Format");
  await visit.sees("#notice", /Not formatted: line 1, column \d/);
  assert.equal(await visit.queryText(), "ask {");
});

test("a link restores the query, the settings and the snapshot", async (context) => {
  const query = `# sparqlint: parameters ?who\n# 100% é 😀 a+b&c=d\n${PREFIXES}SELECT ?v { ?who :p ?v }`;
  const author = await site.visit(context, "", { permissions: ["clipboard-read", "clipboard-write"] });
  await author.enter(query);
  await author.choose("Target", "Endpoint");
  await author.choose("Dialect", "Virtuoso");
  await author.page.getByLabel("Templates").check();
  await author.page.getByRole("textbox", { name: "Snapshot" }).press("ControlOrMeta+a");
  await author.page.keyboard.insertText(`${PREFIXES}:a :p "shared" .`);
  await author.page.getByLabel("?who", { exact: true }).fill(":a");
  await author.press("Copy link");
  await author.sees("#notice", "The link is copied");
  const copied = new URL(await author.page.evaluate(() => navigator.clipboard.readText()));

  const reader = await site.visit(context, copied.hash);
  assert.equal(await reader.queryText(), query);
  assert.equal(await reader.page.getByLabel("Target").inputValue(), "endpoint");
  assert.equal(await reader.page.getByLabel("Dialect").inputValue(), "virtuoso");
  assert.ok(await reader.page.getByLabel("Templates").isChecked());
  await reader.run();
  assert.deepEqual(await reader.texts("#answer td"), ['"shared"']);
});

test("a damaged link says what is wrong, and shows the rest", async (context) => {
  const visit = await site.visit(context, "#dialect=oracle&query=ASK+%7B%7D+%23%F0%9F");
  await visit.sees("#notice", /cut off.*dialect/);
  assert.match(await visit.queryText(), /^ASK \{\} #/);
});

test("Back returns from an example to the user's own query", async (context) => {
  const visit = await site.visit(context);
  await visit.enter("ASK {} # mine");
  await visit.choose("Example", "Who knows Tim?");
  assert.equal(await visit.queryText(), sample("paper/who-knows-tim.rq"));
  await visit.page.goBack();
  await visit.sees("#query", "# mine");
});

test("text from a link is never markup", async (context) => {
  const markup = "<img src=x onerror=alert(1)>";
  const literal = `"${markup}"`;
  const snapshot = `${PREFIXES}:a :p ${literal} .`;
  const visit = await site.visit(context, link({ query: `${PREFIXES}SELECT * { ?s :p ${literal}, ?v }`, snapshot }));
  await visit.choose("Semantics", "See all documents");
  await visit.run();
  for (const part of ["#picture svg", "#witness", "#patterns", "#answer td"]) {
    await visit.sees(part, "<img");
  }
  assert.equal(await visit.page.locator("main img").count(), 0);

  await visit.enter(`${PREFIXES}SELECT * { :a :p ?v FILTER(?v = ${literal}) BIND(1 + ${literal} AS ?w) }`);
  await visit.sees("#plan", "<img");
  await visit.enter(`ASK { ?s ?p ?o } ${literal}`);
  await visit.sees("#diagnostics", "<img");
  assert.equal(await visit.page.locator("main img").count(), 0);
});
