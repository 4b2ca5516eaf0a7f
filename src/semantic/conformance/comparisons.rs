//! The conditions that compare a variable with a constant.

use crate::algebra::{Comparison, Expr, Operator, Term, Var};

#[derive(Clone, Copy)]
pub struct Test<'a> {
    pub var: Var,
    pub constant: &'a Term,
    /// Otherwise it is `<`, `>`, `<=` or `>=`.
    pub is_equality: bool,
}

/// The operands of `||`, or the condition itself.
pub fn disjuncts(condition: &Expr) -> Vec<&Expr> {
    match condition.operator {
        Operator::Or => condition.arguments.iter().flat_map(disjuncts).collect(),
        _ => vec![condition],
    }
}

/// The tests of which one must hold for the condition to hold. `None` if it can hold in another way.
pub fn alternatives(condition: &Expr) -> Option<Vec<Test<'_>>> {
    let mut tests = Vec::new();
    for part in disjuncts(condition) {
        match (&part.operator, &part.arguments[..]) {
            (Operator::Compare(Comparison::NotEqual), _) => return None,
            (Operator::Compare(comparison), [left, right]) => {
                let is_equality = matches!(comparison, Comparison::Equal | Comparison::SameTerm);
                tests.push(test(left, right, is_equality).or_else(|| test(right, left, is_equality))?);
            }
            (Operator::In, [left, members @ ..]) => {
                for member in members {
                    tests.push(test(left, member, true)?);
                }
            }
            _ => return None,
        }
    }
    Some(tests)
}

fn test<'a>(variable: &Expr, constant: &'a Expr, is_equality: bool) -> Option<Test<'a>> {
    let constant = constant.term().filter(|term| term.iri().is_some() || term.literal().is_some())?;
    Some(Test { var: variable.var()?, constant, is_equality })
}
