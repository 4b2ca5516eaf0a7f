//! A query as the paper's binary patterns.

use std::ops::Index;

use fixedbitset::FixedBitSet;

use super::Outside;
use super::paths::{PathId, Paths};
use super::union;
use crate::algebra::{Document, ElementKind, Expr, Group, Operator, TermKind, Triple};

#[derive(Clone, Copy)]
pub struct PatternId(usize);

#[derive(Clone, Copy)]
pub enum Pattern<'q> {
    Empty,
    Path(&'q Triple, PathId),
    And(PatternId, PatternId),
    Union(PatternId, PatternId),
    Optional(PatternId, PatternId),
}

pub struct Node<'q> {
    pub pattern: Pattern<'q>,
    pub variables: FixedBitSet,
    pub sbv: FixedBitSet,
    pub size: usize,
}

pub struct Fragment<'q> {
    nodes: Vec<Node<'q>>,
    width: usize,
    pub root: PatternId,
}

/// Each node holds sets as wide as the query has variables.
const MAX_BITS: usize = 1 << 29;

fn has_exists(expression: &Expr) -> bool {
    expression.any(|part| matches!(part.operator, Operator::Exists(_)))
}

impl<'q> Fragment<'q> {
    pub fn of(document: &'q Document, paths: &mut Paths<'q>) -> Result<Self, Outside> {
        let query = document.query().ok_or(Outside("an update"))?;
        let select = &query.select;
        let unknown = [
            (query.dataset.is_some(), "FROM"),
            (select.values.is_some(), "VALUES"),
            (select.expressions().any(has_exists), "EXISTS"),
        ];
        if let Some((_, feature)) = unknown.into_iter().find(|(is_used, _)| *is_used) {
            return Err(Outside(feature));
        }
        let mut fragment = Self { nodes: Vec::new(), width: document.variables.count(), root: PatternId(0) };
        fragment.root = fragment.group(&select.pattern, paths)?;
        Ok(fragment)
    }

    pub fn empty_set(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.width)
    }

    pub fn patterns(&self) -> impl Iterator<Item = Pattern<'q>> {
        self.nodes.iter().map(|node| node.pattern)
    }

    fn group(&mut self, group: &'q Group, paths: &mut Paths<'q>) -> Result<PatternId, Outside> {
        if group.filters.iter().any(has_exists) {
            return Err(Outside("EXISTS"));
        }
        let mut so_far = self.add(Pattern::Empty)?;
        for element in &group.elements {
            let next = match &element.kind {
                ElementKind::Triple(triple)
                    if [&triple.subject, &triple.object].iter().any(|end| matches!(end.kind, TermKind::Triple(_))) =>
                {
                    return Err(Outside("a triple term"));
                }
                ElementKind::Triple(triple) => self.add(Pattern::Path(triple, paths.add(&triple.path)?))?,
                ElementKind::Group(inner) | ElementKind::Optional(inner) => self.group(inner, paths)?,
                ElementKind::Union(branches) => {
                    let branches =
                        branches.iter().map(|branch| self.group(branch, paths)).collect::<Result<Vec<_>, _>>()?;
                    let (first, others) = branches.split_first().ok_or(Outside("an empty UNION"))?;
                    others.iter().try_fold(*first, |left, right| self.add(Pattern::Union(left, *right)))?
                }
                ElementKind::Minus(_) => return Err(Outside("MINUS")),
                ElementKind::Bind(_) => return Err(Outside("BIND")),
                ElementKind::Values(_) => return Err(Outside("VALUES")),
                ElementKind::Subquery(_) => return Err(Outside("a subquery")),
                ElementKind::Graph { .. } => return Err(Outside("GRAPH")),
                ElementKind::Service { .. } => return Err(Outside("SERVICE")),
                ElementKind::Vendor(_) => return Err(Outside("a vendor's feature")),
            };
            so_far = match (&element.kind, self[so_far].pattern) {
                (ElementKind::Optional(_), _) => self.add(Pattern::Optional(so_far, next))?,
                (_, Pattern::Empty) => next,
                _ => self.add(Pattern::And(so_far, next))?,
            };
        }
        Ok(so_far)
    }

    fn add(&mut self, pattern: Pattern<'q>) -> Result<PatternId, Outside> {
        if self.nodes.len() * self.width > MAX_BITS {
            return Err(Outside("more patterns and variables than the derivation has room for"));
        }
        let node = match pattern {
            Pattern::Empty | Pattern::Path(..) => {
                let mut variables = self.empty_set();
                if let Pattern::Path(triple, _) = pattern {
                    triple.each_variable(&mut |var, _| variables.insert(var.index()));
                }
                Node { pattern, sbv: variables.clone(), variables, size: 1 }
            }
            Pattern::And(left, right) | Pattern::Union(left, right) | Pattern::Optional(left, right) => {
                let (left, right) = (&self[left], &self[right]);
                let sbv = match pattern {
                    Pattern::And(..) => union(&left.sbv, &right.sbv),
                    Pattern::Union(..) => &left.sbv & &right.sbv,
                    _ => left.sbv.clone(),
                };
                Node { pattern, variables: union(&left.variables, &right.variables), sbv, size: left.size + right.size }
            }
        };
        self.nodes.push(node);
        Ok(PatternId(self.nodes.len() - 1))
    }
}

impl<'q> Index<PatternId> for Fragment<'q> {
    type Output = Node<'q>;

    fn index(&self, id: PatternId) -> &Node<'q> {
        &self.nodes[id.0]
    }
}
