//! Random sequences of incremental commands, against brute force on a plain copy of the stack.

use super::case::Case;
use super::generate::Generator;
use fastrand::Rng;
use fpria::{Answer, Engine, Options, Reply, Session};
use fpria_ast::{Model, Printer, Sort, Term};
use fpria_smtlib::Reader;
use std::time::Duration;

/// On failure, returns the commands so far, with the fault as a comment.
pub fn run(random: Rng) -> Result<(), String> {
    let mut generator = Generator::new(random, true);
    let formulas: Vec<Term> = (0..6).map(|_| generator.term(Sort::Bool, 3)).collect();
    let Generator { terms, mut random, .. } = generator;
    let mut transcript = String::new();
    let texts = Printer::default().expressions(&terms, &formulas, &mut transcript);

    let mut options = Options::default();
    (options.engines, options.timeout) =
        (vec![Engine::Prune, Engine::Search], Some(Duration::from_millis(100)));
    let (mut session, mut sent) = (Session::new(options), 0);
    let mut send = |command: String| {
        transcript += &(command + "\n");
        let replies =
            Reader::new(&transcript.as_bytes()[sent..]).map(|tree| session.execute(tree?.root()));
        let reply = replies.last().and_then(Result::ok);
        sent = transcript.len();
        (reply, transcript.clone())
    };
    let mut levels: Vec<Vec<usize>> = vec![Vec::new()];
    for _ in 0..16 {
        let (index, count) = (random.usize(..formulas.len()), random.usize(0..=2));
        let (command, is_valid) = match random.u8(..8) {
            0 | 1 => {
                levels.resize(levels.len() + count, Vec::new());
                (format!("(push {count})"), true)
            }
            2 if count < levels.len() => {
                levels.truncate(levels.len() - count);
                (format!("(pop {count})"), true)
            }
            2 => (format!("(pop {count})"), false),
            3 => (format!("(assert (and (! {} :named lost) undeclared))", texts[index]), false),
            4 | 5 => {
                levels.last_mut().into_iter().for_each(|level| level.push(index));
                (format!("(assert {})", texts[index]), true)
            }
            _ => {
                let assumed = Vec::from_iter((count > 0).then_some(index));
                let active: Vec<usize> = levels.iter().flatten().chain(&assumed).copied().collect();
                let case = Case {
                    terms: terms.clone(),
                    assertions: active.iter().map(|&each| formulas[each]).collect(),
                    planted: Model::default(),
                };
                let (reply, so_far) =
                    send(assumed.first().map_or("(check-sat)".to_owned(), |&each| {
                        format!("(check-sat-assuming ({}))", texts[each])
                    }));
                let is_right = match (reply, case.is_satisfiable()) {
                    (Some(Reply::Answer(Answer::Sat(_))), Some(true) | None) => {
                        let conjunction: String =
                            active.iter().map(|&each| format!(" {}", texts[each])).collect();
                        matches!(send(format!("(get-value ((and true{conjunction})))")).0, Some(Reply::Text(text)) if text.ends_with(" true))"))
                    }
                    (Some(Reply::Answer(Answer::Unsat)), Some(false) | None)
                    | (Some(Reply::Answer(Answer::Unknown(_))), _) => true,
                    _ => false,
                };
                if !is_right {
                    return Err(so_far + "; the answer or the model of the last check is wrong\n");
                }
                continue;
            }
        };
        let (reply, so_far) = send(command);
        if reply.is_some() != is_valid {
            return Err(
                so_far + "; the last command should have been accepted, or refused, and was not\n"
            );
        }
    }
    Ok(())
}
