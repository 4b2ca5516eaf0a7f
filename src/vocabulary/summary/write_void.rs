//! Writes a summary as VoID, in Turtle.
//!
//! The class and property partitions are for any reader of VoID. The kinds are subsets of the dataset, and have a few
//! properties of our own.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use itertools::Itertools;
use oxrdf::{LiteralRef, Term};

use super::{DataSummary, Kind, Kinds, Link, Literals, Property, Resources, Values};
use crate::text::wording::is_control;
use crate::vocabulary::iris::{rdfs, summary, void, void_ext};

pub const VERSION: &str = "1";
/// A kind has a property partition for each of its classes times each of its links. This many are written in all,
/// or so many for each link if that is more.
const MAX_NESTED_PARTITIONS: usize = 100_000;
const MAX_NESTED_PARTITIONS_PER_LINK: usize = 10;

/// An IRI in brackets. The dump may have had characters in it that Turtle allows only as escapes.
struct Iri<'a>(&'a str);

impl Display for Iri<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<")?;
        for c in self.0.chars() {
            if is_control(c) || " <>\"{}|^`\\".contains(c) {
                write!(f, "\\u{:04X}", u32::from(c))?;
            } else {
                write!(f, "{c}")?;
            }
        }
        f.write_str(">")
    }
}

/// A string in quotes, with no control character that a terminal would obey.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for c in LiteralRef::new_simple_literal(self.0).to_string().chars() {
            if is_control(c) { write!(f, "\\u{:04X}", u32::from(c)) } else { write!(f, "{c}") }?;
        }
        Ok(())
    }
}

impl DataSummary {
    /// Writes the summary as VoID, in Turtle. The same triples, in any order, give the same text.
    pub fn write_void(&self, mut out: impl Write) -> io::Result<()> {
        let mut links: Vec<Vec<(&str, Link)>> = vec![Vec::new(); self.kinds.len()];
        for (iri, property) in &self.properties {
            for link in &property.links {
                links[link.subject].push((iri, *link));
            }
        }
        let mut writer = Writer { summary: self, partitioned: partitioned_kinds(self, &links), links, out: &mut out };
        writer.dataset()?;
        for (index, kind) in self.kinds.iter().enumerate() {
            match kind {
                Kind::Resources(resources) => writer.resources(index, resources)?,
                Kind::Literals(literals) => writer.literals(index, literals)?,
            }
        }
        writer.hierarchy()?;
        // A file that was cut off lacks this, and is refused.
        writeln!(out, "\n_:data summary:kinds {} .", self.kinds.len())?;
        out.flush()
    }
}

/// The kinds whose properties are listed under their classes. The largest are left out first.
fn partitioned_kinds(summary: &DataSummary, links: &[Vec<(&str, Link)>]) -> Kinds {
    let sizes = summary.kinds.iter().zip(links).enumerate().filter_map(|(index, (kind, links))| match kind {
        // A mixed kind does not tell which of its classes has a property.
        Kind::Resources(kind) if !kind.is_mixed => Some((kind.classes.len().saturating_mul(links.len()), index)),
        _ => None,
    });
    let mut room =
        MAX_NESTED_PARTITIONS.max(MAX_NESTED_PARTITIONS_PER_LINK * links.iter().map(Vec::len).sum::<usize>());
    let mut kinds = summary.no_kinds();
    for (size, index) in sizes.sorted() {
        let Some(rest) = room.checked_sub(size) else { break };
        room = rest;
        kinds.insert(index);
    }
    kinds
}

struct Writer<'a> {
    summary: &'a DataSummary,
    /// By the kind of the subject.
    links: Vec<Vec<(&'a str, Link)>>,
    partitioned: Kinds,
    out: &'a mut dyn Write,
}

impl Writer<'_> {
    fn dataset(&mut self) -> io::Result<()> {
        let summary = self.summary;
        writeln!(self.out, "# Written by `sparqlint summarize`, for `sparqlint check --data`.")?;
        let prefixes =
            [("rdfs", rdfs!("")), ("void", void!("")), ("void-ext", void_ext!("")), ("summary", summary!(""))];
        for (name, namespace) in prefixes {
            writeln!(self.out, "@prefix {name}: <{namespace}> .")?;
        }
        write!(self.out, "\n_:data a void:Dataset ;\n  summary:version {VERSION}")?;
        if summary.kinds_overlap {
            write!(self.out, " ;\n  summary:kindsOverlap true")?;
        }
        if summary.superclasses.is_some() {
            write!(self.out, " ;\n  summary:hasHierarchy true")?;
        }
        self.count(
            "\n  void:triples",
            summary.properties.values().map(Property::triples).fold(0, u64::saturating_add),
        )?;
        write!(self.out, " ;\n  void:classes {}", summary.classes.len())?;
        write!(self.out, " ;\n  void:properties {}", summary.properties.len())?;
        for (iri, class) in &summary.classes {
            write!(self.out, " ;\n  void:classPartition [ void:class {}", Iri(iri))?;
            self.count(" void:entities", class.instances)?;
            self.properties_of_class(&class.kinds)?;
            write!(self.out, " ]")?;
        }
        for (iri, property) in &summary.properties {
            write!(self.out, " ;\n  void:propertyPartition [ void:property {}", Iri(iri))?;
            self.count(" void:triples", property.triples())?;
            self.literal_partitions(property)?;
            self.values(&property.values)?;
            write!(self.out, " ]")?;
        }
        writeln!(self.out, " .")
    }

    /// Zero stands for a count that is not known.
    fn count(&mut self, predicate: &str, count: u64) -> io::Result<()> {
        if count == 0 { Ok(()) } else { write!(self.out, " ;{predicate} {count}") }
    }

    fn properties_of_class(&mut self, kinds: &[usize]) -> io::Result<()> {
        // A reader would take a part of the properties for all of them.
        if !kinds.iter().all(|kind| self.partitioned.contains(*kind)) {
            return Ok(());
        }
        let links = kinds.iter().flat_map(|kind| &self.links[*kind]);
        for (property, triples) in totals(links.map(|(property, link)| (*property, link.triples))) {
            write!(self.out, " ;\n    void:propertyPartition [ void:property {}", Iri(property))?;
            self.count(" void:triples", triples)?;
            write!(self.out, " ]")?;
        }
        Ok(())
    }

    fn literal_partitions(&mut self, property: &Property) -> io::Result<()> {
        let literals = property.links.iter().filter_map(|link| match &self.summary.kinds[link.object?] {
            Kind::Literals(literals) => Some((literals, link.triples)),
            Kind::Resources(_) => None,
        });
        for (literals, triples) in totals(literals) {
            let name = if literals.language.is_some() { "language" } else { "datatype" };
            write!(self.out, " ;\n    void-ext:{name}Partition [ ")?;
            self.datatype_or_language(literals)?;
            self.count(" void:triples", triples)?;
            write!(self.out, " ]")?;
        }
        Ok(())
    }

    fn datatype_or_language(&mut self, literals: &Literals) -> io::Result<()> {
        match &literals.language {
            Some(language) => write!(self.out, "void-ext:language {}", Text(language)),
            None => write!(self.out, "void-ext:datatype {}", Iri(&literals.datatype)),
        }
    }

    fn values(&mut self, values: &Values) -> io::Result<()> {
        match values {
            Values::Unknown => Ok(()),
            Values::Filtered(filter) => {
                write!(self.out, " ;\n    summary:valueFilter \"{}\"", STANDARD.encode(filter.bytes()))
            }
            Values::Listed(terms) => terms.iter().try_for_each(|term| match term {
                Term::NamedNode(iri) => write!(self.out, " ;\n    summary:value {}", Iri(iri.as_str())),
                Term::Literal(literal) => {
                    write!(self.out, " ;\n    summary:value {}", Text(literal.value()))?;
                    literal.language().map_or(Ok(()), |language| write!(self.out, "@{language}"))
                }
                _ => Ok(()),
            }),
        }
    }

    fn start_kind(&mut self, index: usize) -> io::Result<()> {
        write!(self.out, "\n_:data void:subset _:k{index} .\n_:k{index} summary:kind {index}")
    }

    fn resources(&mut self, index: usize, resources: &Resources) -> io::Result<()> {
        self.start_kind(index)?;
        self.count(" void:entities", resources.count)?;
        if resources.is_mixed {
            write!(self.out, " ; summary:isMixed true")?;
        }
        for class in &resources.classes {
            write!(self.out, " ;\n  summary:class {}", Iri(class))?;
        }
        for (property, link) in &self.links[index] {
            write!(self.out, " ;\n  summary:link [ summary:property {}", Iri(property))?;
            if let Some(object) = link.object {
                write!(self.out, " ; summary:objects _:k{object}")?;
            }
            write!(self.out, " ; summary:triples {} ]", link.triples)?;
        }
        if let Some(members) = &resources.members {
            write!(self.out, " ;\n  summary:memberFilter \"{}\"", STANDARD.encode(members.bytes()))?;
        }
        writeln!(self.out, " .")
    }

    fn literals(&mut self, index: usize, literals: &Literals) -> io::Result<()> {
        self.start_kind(index)?;
        write!(self.out, " ; ")?;
        self.datatype_or_language(literals)?;
        writeln!(self.out, " .")
    }

    fn hierarchy(&mut self) -> io::Result<()> {
        for (class, parents) in self.summary.superclasses.iter().flatten() {
            writeln!(self.out)?;
            for parent in parents {
                writeln!(self.out, "{} rdfs:subClassOf {} .", Iri(class), Iri(parent))?;
            }
        }
        Ok(())
    }
}

fn totals<K: Ord>(counts: impl Iterator<Item = (K, u64)>) -> BTreeMap<K, u64> {
    let mut totals = BTreeMap::new();
    for (key, count) in counts {
        let total: &mut u64 = totals.entry(key).or_default();
        *total = total.saturating_add(count);
    }
    totals
}
