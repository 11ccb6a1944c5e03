//! The `veloop` command.

fn main() -> std::process::ExitCode {
    veloop::cli::main()
}
