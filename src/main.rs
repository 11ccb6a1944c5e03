//! The `veloop` command.

fn main() -> std::process::ExitCode {
    veloop::unstable::main()
}
