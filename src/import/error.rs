//! Why an import fails.

use std::path::{Path, PathBuf};

use super::pbf::PbfError;
use super::terrain::TerrainError;

/// Why an import failed, in one line that names the file at fault.
#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", path.display())]
pub struct ImportError {
    path: PathBuf,
    fault: Fault,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error("cannot read it: {0}")]
    Read(#[from] std::io::Error),
    #[error(transparent)]
    Pbf(#[from] PbfError),
    #[error(transparent)]
    Terrain(#[from] TerrainError),
    #[error("the extract has no road that a bicycle may use; is it complete, and of the right area?")]
    NoRoads,
    #[error("the extract is too large for one network; import its regions one by one")]
    TooLarge,
    #[error("the extract gives impossible {0}; its coordinates or its terrain may be damaged")]
    Implausible(&'static str),
}

impl Fault {
    pub(super) fn in_file(self, path: &Path) -> ImportError {
        ImportError { path: path.into(), fault: self }
    }
}
