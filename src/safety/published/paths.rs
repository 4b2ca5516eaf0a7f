//! Rows 1 to 9. The CBV of a path pattern is all its variables or none, so one bit says which.

use rustc_hash::FxHashMap;

use super::Outside;
use super::with_stack_for_level;
use crate::algebra::{Path, PathKind, Repetition};
use crate::text::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PathId(usize);

#[derive(Clone, Copy)]
pub enum Form<'q> {
    Link(&'q Path),
    AnyBut(Span),
    Inverse(PathId),
    Star(PathId),
    Sequence(PathId, PathId),
    Alternative(PathId, PathId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum End {
    Constant,
    /// A variable in X.
    Known,
    Free,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ends {
    pub left: End,
    pub right: End,
    /// Whether they are one variable.
    pub same: bool,
}

#[derive(Default)]
pub struct Paths<'q> {
    forms: Vec<Form<'q>>,
    decided: FxHashMap<(PathId, Ends), bool>,
    pub turned_a_star: bool,
}

impl Ends {
    pub const FROM_KNOWN: Self = Self::distinct(End::Known, End::Free);

    const fn distinct(left: End, right: End) -> Self {
        Self { left, right, same: false }
    }

    pub fn swapped(self) -> Self {
        Self { left: self.right, right: self.left, ..self }
    }

    /// Row 3's condition.
    pub fn reverse_star(self) -> bool {
        self.left != End::Constant && self.right == End::Constant
    }

    /// The ends of the two halves of a sequence, if the first half goes first, and if the second does.
    pub fn halves(self) -> [(Self, Self); 2] {
        let after_the_other = |end| if self.same { End::Known } else { end };
        [
            (Self::distinct(self.left, End::Free), Self::distinct(End::Known, after_the_other(self.right))),
            (Self::distinct(after_the_other(self.left), End::Known), Self::distinct(End::Free, self.right)),
        ]
    }
}

impl<'q> Paths<'q> {
    pub fn add(&mut self, path: &'q Path) -> Result<PathId, Outside> {
        let form = match &path.kind {
            PathKind::Link(term) if term.var().is_some() => return Err(Outside("a variable as predicate")),
            PathKind::Link(_) => Form::Link(path),
            PathKind::AnyBut(_) => Form::AnyBut(path.span),
            // The lowering gives the inverse part of `!(^a)` the span of the whole set.
            PathKind::Inverse(inner) if inner.span == path.span => return Err(Outside("an inverse inside `!(…)`")),
            PathKind::Inverse(inner) => Form::Inverse(self.add(inner)?),
            PathKind::Repeat(_, Repetition::ZeroOrOne) => return Err(Outside("the path operator `?`")),
            PathKind::Repeat(inner, Repetition::ZeroOrMore) => Form::Star(self.add(inner)?),
            PathKind::Repeat(inner, Repetition::OneOrMore) => {
                let once = self.add(inner)?;
                Form::Sequence(once, self.push(Form::Star(once)))
            }
            PathKind::Sequence(parts) => return self.fold(parts, Form::Sequence),
            PathKind::Alternative(parts) => return self.fold(parts, Form::Alternative),
        };
        Ok(self.push(form))
    }

    fn fold(&mut self, parts: &'q [Path], join: fn(PathId, PathId) -> Form<'q>) -> Result<PathId, Outside> {
        let (first, others) = parts.split_first().ok_or(Outside("an empty path"))?;
        let first = self.add(first)?;
        others.iter().try_fold(first, |left, right| self.add(right).map(|right| self.push(join(left, right))))
    }

    fn push(&mut self, form: Form<'q>) -> PathId {
        self.forms.push(form);
        PathId(self.forms.len() - 1)
    }

    pub fn form(&self, id: PathId) -> Form<'q> {
        self.forms[id.0]
    }

    pub fn holds(&mut self, id: PathId, ends: Ends) -> bool {
        if let Some(&known) = self.decided.get(&(id, ends)) {
            return known;
        }
        let holds = with_stack_for_level(|| match self.form(id) {
            Form::Link(_) | Form::AnyBut(_) => ends.left != End::Free,
            Form::Inverse(inner) => self.holds(inner, ends.swapped()),
            Form::Alternative(first, second) => self.holds(first, ends) && self.holds(second, ends),
            Form::Sequence(first, second) => {
                ends.halves().into_iter().any(|(one, other)| self.holds(first, one) && self.holds(second, other))
            }
            // Row 3 gives `β (^e)* α`, to which row 4 applies; row 6 then takes the `^` off again.
            Form::Star(inner) => {
                self.turned_a_star |= ends.reverse_star();
                self.holds(inner, Self::star_test(ends)) && self.holds(inner, ends)
            }
        });
        self.decided.insert((id, ends), holds);
        holds
    }

    /// The ends under which row 4 tests the repeated path.
    pub fn star_test(ends: Ends) -> Ends {
        if ends.reverse_star() { Ends::FROM_KNOWN.swapped() } else { Ends::FROM_KNOWN }
    }
}
