//! Where a command's result goes.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// Refuses, before the work is done, a path that could not be written or that would destroy one of the `inputs`.
pub(super) fn check_destination<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), String> {
    let is_same =
        |input: &PathBuf| input.canonicalize().is_ok_and(|input| path.canonicalize().is_ok_and(|path| path == input));
    let fault = if path.is_dir() {
        "it is a folder"
    } else if !folder_of(path).is_dir() {
        "its folder does not exist"
    } else if inputs.into_iter().any(is_same) {
        "it is also an input"
    } else {
        return Ok(());
    };
    Err(format!("cannot write {}: {fault}", path.display()))
}

/// Writes all of `bytes` to the file or nothing. Without a path, they go to standard output.
pub(super) fn write(path: Option<&Path>, bytes: &[u8]) -> Result<(), String> {
    match path {
        Some(path) => replace(path, bytes).map_err(|error| format!("cannot write {}: {error}", path.display())),
        None => match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
            // A broken pipe means that the reader, such as `head`, has what it wanted.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}")),
            _ => Ok(()),
        },
    }
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = path.symlink_metadata().ok();
    // A link or a device, such as /dev/stdout, is written through and not replaced.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(path, bytes);
    }
    let permissions = existing.map_or(Permissions::from_mode(0o666), |existing| existing.permissions());
    let mut file = tempfile::Builder::new().permissions(permissions).tempfile_in(folder_of(path))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
