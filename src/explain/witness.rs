//! `explain --witness`: a Web that shows why a query is unsafe.

use std::collections::BTreeSet;
use std::io::{self, Write};

use itertools::Itertools;
use oxrdf::vocab::rdf;
use serde_json::{Value, json};

use super::explanation::Explanation;
use crate::algebra::{Form, Parts};
use crate::eval::Output;
use crate::rdf::document_of;
use crate::text::wording::{count, printable};
use crate::witness::{self, Web, Witness, Writer};

const ROWS_SHOWN: usize = 10;

pub fn entry(explanation: &Explanation, with_details: bool) -> Option<Value> {
    let Witness { web, answers } = witness::find(explanation.analysis, explanation.proof).ok()?;
    let mut writer = Writer::new(explanation.analysis.text(), explanation.document);
    let mut entry = json!({ "web": writer.web(&web), "hidden": web.hidden });
    let name = |var| explanation.document.variables[var].name.as_str();
    for (var, value) in web.parameters.iter().sorted_by_key(|(var, _)| name(*var)) {
        entry["parameters"][name(*var)] = value.to_string().into();
    }
    if with_details {
        entry["documents"] = documents(explanation, &web, &mut writer);
        entry["with_hidden"] = answer_lines(explanation, &answers.with_hidden, &mut writer).into();
        entry["without_hidden"] = answer_lines(explanation, &answers.without_hidden, &mut writer).into();
    }
    Some(entry)
}

/// The documents as the text output shows them. One is `named` if the query or a parameter has an IRI of it.
fn documents(explanation: &Explanation, web: &Web, writer: &mut Writer) -> Value {
    let parts = Parts::of(explanation.document);
    let mut named: BTreeSet<&str> =
        web.parameters.iter().filter_map(|(_, value)| value.iri().map(document_of)).collect();
    parts.each_term(&mut |term| named.extend(term.iri().map(document_of)));
    // Some empty documents are listed too. That of a subject of the query shows what a client sees, and one that a
    // triple links to shows that links cannot be followed backwards.
    let subjects = parts.triples().filter_map(|(_, triple)| triple.subject.iri().map(document_of));
    let links = web.quads.iter().map(|quad| &quad.triple).filter(|[_, verb, _]| verb.iri() != Some(rdf::TYPE.as_str()));
    let linked = links.filter_map(|[_, _, object]| object.iri().map(document_of)).filter(|url| named.contains(url));
    let urls = web.urls().into_iter().chain(subjects).chain(linked).unique().collect_vec();
    let document = |url: &&str| {
        let triples = || web.quads.iter().filter(|quad| quad.document == *url).map(|quad| &quad.triple);
        let mentioned = triples().flatten().filter_map(|term| term.iri().map(document_of));
        json!({
            "url": url,
            "hidden": web.hidden.contains(*url),
            "triples": triples().map(|triple| writer.parts(triple)).collect_vec(),
            "links": mentioned.filter(|other| other != url && urls.contains(other)).unique().collect_vec(),
            "named": named.contains(url),
        })
    };
    urls.iter().map(document).collect()
}

pub fn write(explanation: &Explanation, out: &mut impl Write) -> io::Result<()> {
    let Witness { web, answers } = match witness::find(explanation.analysis, explanation.proof) {
        Ok(witness) => witness,
        Err(reason) => return writeln!(out, "\nNo witness was found: {reason}. The query may still be safe."),
    };
    let mut writer = Writer::new(explanation.analysis.text(), explanation.document);
    writeln!(out, "\nWitness: a Web of {}, with each document under its URL.\n", count(web.quads.len(), "triple"))?;
    for line in writer.web(&web).lines() {
        writeln!(out, "  {}", printable(line))?;
    }
    writeln!(out)?;
    for (var, value) in &web.parameters {
        let variable = &explanation.document.variables[*var];
        writeln!(out, "The parameter {variable} is {}.", printable(&writer.term(value)))?;
    }
    let (documents, them) = if web.hidden.len() == 1 { ("document", "it") } else { ("documents", "them") };
    writeln!(
        out,
        "Neither the query nor a visible document links to the hidden {documents}, so no client can find {them}."
    )?;
    for (heading, answer) in [("With", &answers.with_hidden), ("Without", &answers.without_hidden)] {
        writeln!(out, "{heading} {them}, the answer is:")?;
        for line in answer_lines(explanation, answer, &mut writer) {
            writeln!(out, "  {}", printable(&line))?;
        }
    }
    Ok(())
}

fn answer_lines(explanation: &Explanation, answer: &[Output], writer: &mut Writer) -> Vec<String> {
    let Some(query) = explanation.document.query() else { return Vec::new() };
    if answer.is_empty() {
        return vec![if matches!(query.form, Form::Select) { "no rows" } else { "no triples" }.to_owned()];
    }
    let columns = query.select.projected();
    let line = |output: &Output| match output {
        Output::Boolean(value) => value.to_string(),
        Output::Triple(triple) => format!("{} .", writer.triple(triple)),
        Output::Row(row) if row.iter().all(Option::is_none) => "a row with no values".to_owned(),
        Output::Row(row) => {
            let bound = columns.iter().zip(row).filter_map(|(var, value)| Some((*var, value.as_ref()?)));
            bound
                .map(|(var, value)| format!("{} = {}", explanation.document.variables[var], writer.term(value)))
                .join(", ")
        }
    };
    let rest = (answer.len() > ROWS_SHOWN).then(|| format!("and {} more", answer.len() - ROWS_SHOWN));
    answer.iter().take(ROWS_SHOWN).map(line).chain(rest).collect()
}
