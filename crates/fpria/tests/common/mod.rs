use fpria::{Engine, Options, Reply, Session};
use fpria_smtlib::Reader;

/// Each line is a command, and after `=>` its reply if it has one.
#[track_caller]
pub fn converse(engines: &[Engine], dialogue: &str) {
    let mut options = Options::default();
    (options.engines, options.timeout) =
        (engines.to_vec(), Some(std::time::Duration::from_secs(30)));
    let mut session = Session::new(options);
    for line in dialogue.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (command, expected) = line.split_once(" => ").unwrap_or((line, ""));
        let reply = match session
            .execute(Reader::new(command.as_bytes()).next().unwrap().unwrap().root())
        {
            Ok(Reply::Answer(answer)) => answer.to_string(),
            Ok(Reply::Text(text)) => text.split_whitespace().collect::<Vec<_>>().join(" "),
            Ok(_) => String::new(),
            Err(_) => "error".to_owned(),
        };
        assert_eq!(reply, expected, "{command}");
    }
}

pub fn built_in() -> Vec<Engine> {
    vec![Engine::Prune, Engine::Search, Engine::Exact]
}
