//! The `fpria-cli` program.

fn main() {
    fpria_cli::main(std::env::args_os().collect());
}
