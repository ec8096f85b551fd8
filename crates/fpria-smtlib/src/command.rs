//! The commands of a script.

use crate::forms::{FORMS, OTHER_FORMS};
use crate::{Error, Expr, Kind, List, did_you_mean, excerpt};

/// A command whose shape is right. Its sorts and terms are still expressions.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant is the SMT-LIB command of the same name")]
pub enum Command<'a> {
    Assert(Expr<'a>),
    CheckSat,
    CheckSatAssuming(List<'a>),
    /// Also `declare-const`, which has no parameters.
    DeclareFun {
        name: Expr<'a>,
        parameters: Vec<Expr<'a>>,
        sort: Expr<'a>,
    },
    DeclareSort {
        name: Expr<'a>,
    },
    /// Also `define-const`. Each parameter is a name and a sort.
    DefineFun {
        name: Expr<'a>,
        parameters: Vec<[Expr<'a>; 2]>,
        sort: Expr<'a>,
        body: Expr<'a>,
    },
    DefineSort {
        name: Expr<'a>,
        parameters: Vec<Expr<'a>>,
        body: Expr<'a>,
    },
    /// A declaration of datatypes or recursive functions, with its arguments as they stand.
    DeclareRecursive(List<'a>),
    Echo(Expr<'a>),
    Exit,
    GetAssertions,
    GetAssignment,
    GetInfo(&'a str),
    GetModel,
    GetOption(&'a str),
    GetProof,
    GetUnsatAssumptions,
    GetUnsatCore,
    GetValue(List<'a>),
    Pop(u32),
    Push(u32),
    Reset,
    ResetAssertions,
    SetInfo,
    SetLogic(&'a str),
    SetOption(&'a str, Expr<'a>),
    DeclareSortParameter(Expr<'a>),
    Minimize(Expr<'a>),
    Maximize(Expr<'a>),
    GetObjectives,
    Eval(Expr<'a>),
    Labels,
    BlockModelValues(List<'a>),
    DeclareRel {
        name: Expr<'a>,
        parameters: Vec<Expr<'a>>,
    },
    DeclareVar {
        name: Expr<'a>,
        sort: Expr<'a>,
    },
    Rule(Expr<'a>),
    /// The goal, and the command's arguments, which go on with its attributes.
    Query(Expr<'a>, List<'a>),
}

impl<'a> Command<'a> {
    /// Recognises a top-level expression, or says what form it should have.
    pub fn parse(expr: Expr<'a>) -> Result<Self, Error> {
        let split = expr.list().and_then(|mut items| Some((items.next()?.symbol()?, items)));
        let (name, arguments) = split.ok_or_else(|| expr.expected("a command in parentheses"))?;
        Self::with_arguments(name, arguments).ok_or_else(|| {
            expr.error(match FORMS.iter().chain(OTHER_FORMS).find(|form| form.0 == name) {
                Some((_, form)) => format!("this command has the form ({name}{form})"),
                None => {
                    let hint =
                        did_you_mean(name, FORMS.iter().chain(OTHER_FORMS).map(|form| form.0));
                    format!("unknown command `{}`{hint}", excerpt(name))
                }
            })
        })
    }

    fn with_arguments(command: &str, list: List<'a>) -> Option<Self> {
        let named = |name: Expr<'a>| name.symbol().map(|_| name);
        let keyword = |expr: Expr<'a>| (expr.kind() == Kind::Keyword).then(|| expr.text());
        let arguments: Vec<Expr<'a>> = list.clone().collect();
        Some(match (command, &arguments[..]) {
            ("assert", &[term]) => Self::Assert(term),
            ("check-sat", []) | ("check-sat-using", [_, ..]) => Self::CheckSat,
            ("check-sat", _) => Self::CheckSatAssuming(list),
            ("block-model-values", &[terms]) => {
                Self::BlockModelValues(terms.list().filter(|terms| terms.len() > 0)?)
            }
            ("minimize", &[term, ..]) => Self::Minimize(term),
            ("maximize", &[term, ..]) => Self::Maximize(term),
            ("get-objectives", []) => Self::GetObjectives,
            ("eval", &[term, ..]) => Self::Eval(term),
            ("labels", []) => Self::Labels,
            ("check-sat-assuming", &[terms]) => Self::CheckSatAssuming(terms.list()?),
            ("declare-const", &[name, sort]) => {
                Self::DeclareFun { name: named(name)?, parameters: Vec::new(), sort }
            }
            ("declare-fun", &[name, parameters, sort]) => Self::DeclareFun {
                name: named(name)?,
                parameters: parameters.list()?.collect(),
                sort,
            },
            ("declare-rel", &[name, parameters, ..]) => {
                Self::DeclareRel { name: named(name)?, parameters: parameters.list()?.collect() }
            }
            ("declare-var", &[name, sort]) => Self::DeclareVar { name: named(name)?, sort },
            ("rule", &[formula] | &[formula, _] | &[formula, _, _]) => Self::Rule(formula),
            ("query", &[goal]) => Self::Query(goal, list),
            ("query", &[goal, key, ..]) => keyword(key).map(|_| Self::Query(goal, list))?,
            ("declare-sort", &[name] | &[name, _]) => Self::DeclareSort { name: named(name)? },
            ("declare-sort-parameter", &[name]) => Self::DeclareSortParameter(named(name)?),
            ("declare-datatype" | "declare-datatypes" | "define-funs-rec", [_, _])
            | ("define-fun-rec", [_, _, _, _]) => Self::DeclareRecursive(list),
            ("define-const", &[name, sort, body]) => {
                Self::DefineFun { name: named(name)?, parameters: Vec::new(), sort, body }
            }
            ("define-fun", &[name, parameters, sort, body]) => {
                let parameter =
                    |pair: Expr<'a>| pair.tuple().filter(|[name, _]| name.symbol().is_some());
                let parameters = parameters.list()?.map(parameter).collect::<Option<_>>()?;
                Self::DefineFun { name: named(name)?, parameters, sort, body }
            }
            ("define-sort", &[name, parameters, body]) => {
                let parameters = parameters.list()?.map(named).collect::<Option<_>>()?;
                Self::DefineSort { name: named(name)?, parameters, body }
            }
            ("echo", &[text]) if text.kind() == Kind::String => Self::Echo(text),
            ("exit", []) => Self::Exit,
            ("get-assertions", []) => Self::GetAssertions,
            ("get-assignment", []) => Self::GetAssignment,
            ("get-info", &[key]) => Self::GetInfo(keyword(key)?),
            ("get-model", []) => Self::GetModel,
            ("get-option", &[key]) => Self::GetOption(keyword(key)?),
            ("get-proof", []) => Self::GetProof,
            ("get-unsat-assumptions", []) => Self::GetUnsatAssumptions,
            ("get-unsat-core", []) => Self::GetUnsatCore,
            ("get-value", &[terms]) => {
                Self::GetValue(terms.list().filter(|terms| terms.len() > 0)?)
            }
            ("pop", []) => Self::Pop(1),
            ("pop", &[levels]) => Self::Pop(levels.numeral().ok()?),
            ("push", []) => Self::Push(1),
            ("push", &[levels]) => Self::Push(levels.numeral().ok()?),
            ("reset", []) => Self::Reset,
            ("reset-assertions", []) => Self::ResetAssertions,
            ("set-info", &[key, ..]) => keyword(key).map(|_| Self::SetInfo)?,
            ("set-logic", &[name]) => Self::SetLogic(name.symbol()?),
            ("set-option", &[key, value]) => Self::SetOption(keyword(key)?, value),
            _ => return None,
        })
    }
}
