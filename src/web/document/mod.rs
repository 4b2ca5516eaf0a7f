//! Turns what a server sent into triples, whatever it says it sent.

mod html;
pub mod limits;
mod mending;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

pub use mending::Mender;
use oxrdf::Quad;
use oxrdfio::{JsonLdProfileSet, LoadedDocument, RdfFormat, RdfParser};

use super::{Graph, Lookup, Term};
use crate::source::Source;

const JSON_LD: RdfFormat = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };

/// The remote JSON-LD contexts at hand, by the IRI they were asked for: the final URL, and the content.
pub type Contexts = HashMap<String, (String, Arc<Vec<u8>>)>;

pub struct Received {
    pub body: Vec<u8>,
    /// In lower case, without parameters.
    pub media_type: String,
    pub base: String,
    /// The context that a Link header gives to plain JSON.
    pub linked_context: Option<String>,
    /// What the labels of its blank nodes start with.
    pub blank_prefix: String,
}

/// A remote context that must be fetched before the document can be read.
pub struct NeedsContext(pub String);

struct Attempt {
    graph: Graph,
    error: Option<String>,
}

fn looks_like_html(text: &str) -> bool {
    let start = text.chars().take(1024).collect::<String>().to_lowercase();
    let opens_with_tag =
        ["<head", "<body", "<script", "<meta", "<title", "<div", "<p>", "<h1"].iter().any(|tag| start.starts_with(tag));
    start.starts_with('<')
        && !start.contains("<rdf:rdf")
        && (opens_with_tag || start.contains("<!doctype html") || start.contains("<html"))
}

/// The formats that the text could be in, and whether it is surely meant as RDF.
fn sniff(text: &str) -> (&'static [RdfFormat], bool) {
    let first_tag = text.split('>').next().unwrap_or_default();
    let after_bracket = text.strip_prefix('[').map(str::trim_start);
    if text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
        || after_bracket.is_some_and(|rest| rest.starts_with('{'))
    {
        (&[JSON_LD], text.contains("\"@context\"") || text.contains("\"@id\""))
    } else if text.starts_with("<?") || text.starts_with("<!") || (text.starts_with('<') && first_tag.contains("xmlns"))
    {
        let is_rdf = text.contains("http://www.w3.org/1999/02/22-rdf-syntax-ns#");
        (if is_rdf { &[RdfFormat::RdfXml] } else { &[] }, text.contains(":RDF"))
    } else {
        let first_line = text
            .lines()
            .map(str::trim_start)
            .find(|line| !line.is_empty() && !line.starts_with('#'))
            .unwrap_or_default();
        (
            &[RdfFormat::TriG, RdfFormat::NQuads],
            ["@prefix ", "@base ", "PREFIX ", "<http"].iter().any(|start| first_line.starts_with(start)),
        )
    }
}

fn declared_format(media_type: &str) -> Option<RdfFormat> {
    // These say too little to be held against a document that is not RDF.
    let is_generic = ["text/plain", "application/json", "application/xml", "text/xml"].contains(&media_type);
    RdfFormat::from_media_type(media_type).filter(|_| !is_generic).map(|format| match format {
        RdfFormat::Turtle | RdfFormat::NTriples | RdfFormat::N3 => RdfFormat::TriG,
        RdfFormat::JsonLd { .. } => JSON_LD,
        other => other,
    })
}

impl Received {
    pub fn parse(&self, contexts: &Contexts) -> Result<Lookup, NeedsContext> {
        let declared = declared_format(&self.media_type);
        let no_rdf = || Lookup::Absent("no RDF".to_owned());
        let text = match Source::decode(self.body.clone()) {
            Ok(source) => source.text().trim_start().to_owned(),
            Err(_) if declared.is_some() => String::from_utf8_lossy(&self.body).into_owned(),
            Err(_) => return Ok(no_rdf()),
        };
        let (sniffed, is_surely_rdf) = sniff(&text);
        let is_html =
            looks_like_html(&text) || (self.media_type.contains("html") && !is_surely_rdf && text.contains("<script"));
        let mut attempts = Vec::new();
        if is_html {
            attempts.push(self.attempt(&html::json_ld_scripts(&text), JSON_LD, contexts)?);
        }
        let with_context = self
            .linked_context
            .as_ref()
            .map(|context| format!(r#"{{"@context":{},"@graph":{text}}}"#, serde_json::json!(context)));
        for format in
            declared.iter().chain(sniffed.iter().filter(|format| Some(**format) != declared)).filter(|_| !is_html)
        {
            let text = with_context.as_deref().filter(|_| *format == JSON_LD).unwrap_or(&text);
            attempts.push(self.attempt(&[text], *format, contexts)?);
            if attempts.last().is_some_and(|attempt| attempt.error.is_none()) {
                break;
            }
        }
        let best = attempts
            .into_iter()
            .min_by_key(|attempt| (attempt.error.is_some(), std::cmp::Reverse(attempt.graph.len())));
        Ok(match best {
            Some(Attempt { graph, error: None }) if !graph.is_empty() => Lookup::Found(Arc::new(graph)),
            Some(Attempt { graph, error: Some(error) })
                if declared.is_some() || is_surely_rdf || is_html || !graph.is_empty() =>
            {
                Lookup::Failed(format!("broken document: {error}"), Some(Arc::new(graph)))
            }
            _ => no_rdf(),
        })
    }

    fn attempt(&self, texts: &[&str], format: RdfFormat, contexts: &Contexts) -> Result<Attempt, NeedsContext> {
        let (mut mender, mut error, missing) =
            (Mender::new(Some(&self.blank_prefix)), None, Arc::new(Mutex::new(None)));
        let mut room = limits::MAX_EXPANDED_BYTES;
        let quads = texts.iter().flat_map(|text| quads(text, format, &self.base, contexts, &missing));
        let triples = quads.map_while(|quad| {
            room = room.saturating_sub(quad.as_ref().map_or(limits::COST_OF_AN_ERROR, limits::size_of_quad));
            let quad = if room == 0 { Err(limits::too_large_expanded()) } else { quad };
            let triple =
                quad.map_err(|reason| _ = error.get_or_insert(reason)).ok().map(|quad| mender.triple(quad.into()));
            (room > 0).then_some(triple)
        });
        let mut graph: Graph = triples
            .flatten()
            .map(|triple| [Term::new(triple.subject), Term::new(triple.predicate), Term::new(triple.object)])
            .collect();
        graph.mended_iris = mender.mended_iris;
        let missing = missing.lock().unwrap_or_else(PoisonError::into_inner).take();
        missing.map_or(Ok(Attempt { graph, error }), |context| Err(NeedsContext(context)))
    }
}

/// Only the parsers of Turtle and its kin can go on after an error.
fn quads<'a>(
    text: &'a str,
    format: RdfFormat,
    base: &str,
    contexts: &Contexts,
    missing: &Arc<Mutex<Option<String>>>,
) -> Box<dyn Iterator<Item = Result<Quad, String>> + 'a> {
    if let Err(excess) = limits::check(text, format) {
        return Box::new(std::iter::once(Err(excess)));
    }
    // The text is UTF-8 by now, whatever an XML declaration says.
    let text = text
        .strip_prefix("<?xml")
        .and_then(|rest| rest.split_once("?>"))
        .filter(|_| format == RdfFormat::RdfXml)
        .map_or(text, |(_, rest)| rest);
    let parser = RdfParser::from_format(format).lenient();
    let (contexts, missing) = (contexts.clone(), Arc::clone(missing));
    let parser =
        parser.clone().with_base_iri(base).unwrap_or(parser).for_slice(text).with_document_loader(move |iri| {
            match contexts.get(iri) {
                Some((url, content)) => {
                    Ok(LoadedDocument { url: url.clone(), content: content.to_vec(), format: JSON_LD })
                }
                None => {
                    missing.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert_with(|| iri.to_owned());
                    Err("not fetched yet".into())
                }
            }
        });
    let recovers = matches!(format, RdfFormat::TriG | RdfFormat::NQuads);
    let quads = itertools::Itertools::take_while_inclusive(parser, move |quad| recovers || quad.is_ok());
    let is_cut_off = format == RdfFormat::RdfXml && limits::xml_depths(text).last().is_some_and(|depth| depth > 0);
    Box::new(
        quads
            .map(|quad| quad.map_err(|error| error.to_string()))
            .chain(is_cut_off.then(|| Err("it ends before its elements do".to_owned()))),
    )
}

/// A file in any format that needs no network, which must be without fault. Blank nodes keep their labels.
pub fn parse_file(text: &str, base: &str) -> Result<Vec<Quad>, String> {
    let (text, mut first_error) = (if text.trim_start().starts_with("<?") { text.trim_start() } else { text }, None);
    for format in sniff(text.trim_start()).0 {
        let (missing, mut mender) = (Arc::default(), Mender::new(None));
        let mend = |quad: Quad| mender.triple(quad.as_ref().into_owned().into()).in_graph(quad.graph_name);
        match itertools::process_results(quads(text, *format, base, &Contexts::new(), &missing), |quads| {
            quads.map(mend).collect()
        }) {
            Ok(quads) => return Ok(quads),
            Err(_) if missing.lock().is_ok_and(|missing| missing.is_some()) => {
                return Err("it needs a remote JSON-LD context".to_owned());
            }
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    Err(first_error.unwrap_or_else(|| "it is not RDF".to_owned()))
}
