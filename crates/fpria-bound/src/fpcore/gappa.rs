//! A program as a script for Gappa, which the project's benchmarks compare with.

use super::meaning::Meaning;
use crate::domain::enclosing_box;
use crate::node::Node;
use crate::report::exact_text;
use fpria_float::RoundingMode;
use num_rational::BigRational;

/// Asks for the error on real inputs. There is no script for functions, branches or unbounded inputs.
pub fn script(meaning: &Meaning) -> Option<String> {
    let (graph, result) = (&meaning.graph, meaning.result);
    let (mut script, mut names) =
        (String::new(), vec![[String::new(), String::new()]; graph.nodes.len()]);
    let mut defined = rustc_hash::FxHashMap::default();
    for (id, run) in graph.cone(&[result]).into_iter().flat_map(|id| [(id, 0), (id, 1)]) {
        let of = |operand: usize| &names[operand][run];
        let text = match graph.nodes[id] {
            Node::Input(index) => format!("x{index}"),
            Node::Constant(_) => {
                match (exact_text(&graph.known(id)?[run]), &graph.known(id)?[run]) {
                    (text, value) if text.contains('/') => {
                        format!("{} / {}", value.numer(), value.denom())
                    }
                    (text, _) => text,
                }
            }
            Node::Neg(x) => format!("-{}", of(x)),
            Node::Abs(x) => format!("|{}|", of(x)),
            Node::Sqrt(x) => format!("sqrt({})", of(x)),
            Node::Add(x, y) => match [x, y].map(|it| graph.nodes[it]) {
                [_, Node::Neg(y)] => format!("{} - {}", of(x), of(y)),
                [Node::Neg(x), _] => format!("{} - {}", of(y), of(x)),
                _ => format!("{} + {}", of(x), of(y)),
            },
            Node::Mul(x, y) => format!("{} * {}", of(x), of(y)),
            Node::Div(x, y) => format!("{} / {}", of(x), of(y)),
            Node::Round(x, ..) if run == 0 => of(x).clone(),
            Node::Round(x, format, mode) => {
                let mode = ["ne", "na", "up", "dn", "zr"]
                    [RoundingMode::ALL.iter().position(|&it| it == mode)?];
                format!(
                    "float<{},{},{mode}>({})",
                    format.significand_bits(),
                    format.min_ulp_exponent(),
                    of(x)
                )
            }
            _ => return None,
        };
        let is_name = text.starts_with(['x', 'v']) && text.chars().all(char::is_alphanumeric);
        let define = |text: &String| {
            script += &format!("v{id}r{run} = {text};\n");
            format!("v{id}r{run}")
        };
        names[id][run] =
            if is_name { text } else { defined.entry(text).or_insert_with_key(define).clone() };
    }
    let end = |end: f64| BigRational::from_float(end).map(|it| exact_text(&it));
    let sides = enclosing_box(graph, &meaning.conditions).into_iter().enumerate();
    let premises = sides
        .map(|(index, it)| Some(format!("x{index} in [{}, {}] -> ", end(it.low)?, end(it.high)?)));
    Some(format!(
        "{script}{{ {}|{} - {}| in ? }}\n",
        premises.collect::<Option<String>>()?,
        names[result][1],
        names[result][0]
    ))
}
