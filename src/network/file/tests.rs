use super::*;
use crate::import::sketch::sketch;

const FIXTURE: &[u8] = include_bytes!("../../../tests/fixtures/network-format-1.veloop");

fn open(bytes: &[u8]) -> Result<Network, Fault> {
    let mut memory = memmap2::MmapMut::map_anon(bytes.len())?;
    memory.copy_from_slice(bytes);
    read(memory.make_read_only()?)
}

fn contents(network: &Network) -> String {
    let mut text = String::new();
    network.read_whole(&mut text).unwrap();
    text
}

fn with_right_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    let checksum = crc32fast::hash(&bytes[size_of::<Header>()..]);
    bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
    bytes
}

/// If this fails, files that users have are no longer read right. Mend the code, never the fixture.
#[test]
fn a_file_of_format_1_reads_as_it_always_has() {
    let network = open(FIXTURE).unwrap();
    assert!(network.tables.sections().iter().all(|(_, bytes)| !bytes.is_empty()));
    assert_eq!(contents(&network), include_str!("../../../tests/fixtures/network-format-1.txt"));
}

#[test]
fn sections_of_a_later_version_are_skipped() {
    let network = open(FIXTURE).unwrap();
    let mut bytes = Vec::new();
    write(&[vec![("later".into(), &b"odd"[..])], network.tables.sections()].concat(), &mut bytes).unwrap();
    assert_eq!(contents(&open(&bytes).unwrap()), contents(&network));
}

#[test]
fn an_open_network_outlives_the_replacement_of_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.veloop");
    let (first, second) = (open(FIXTURE).unwrap(), sketch("A-B", 50.0).way("AB", "highway=track").network());
    first.save(&path).unwrap();
    let serving = Network::open(&path).unwrap();
    second.save(&path).unwrap();
    assert_eq!(contents(&serving), contents(&first));
    assert_eq!(contents(&Network::open(&path).unwrap()), contents(&second));
}

#[test]
fn a_failed_save_leaves_the_earlier_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.veloop");
    std::fs::write(&path, "earlier").unwrap();
    let disk_fills_up =
        |file: &mut BufWriter<&File>| file.write_all(&[0; 99_999]).and(Err(io::ErrorKind::StorageFull.into()));
    assert!(replace(&path, disk_fills_up).is_err());
    assert_eq!(std::fs::read(&path).unwrap(), b"earlier");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn bad_files_get_one_clear_line() {
    let changed = |position: usize, byte: u8| [&FIXTURE[..position], &[byte], &FIXTURE[position + 1..]].concat();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.veloop");
    for (bytes, expected) in [
        (&[][..], "an empty file"),
        (b"hello, world", "another kind of file"),
        (include_bytes!("../../../data/liechtenstein-2013-08-03.osm.pbf"), "an OpenStreetMap extract"),
        (&FIXTURE[..20], "truncated"),
        (&FIXTURE[..FIXTURE.len() - 1], "truncated"),
        (&[FIXTURE, b"\n"].concat(), "bad length"),
        (&changed(8, 2), "format 2, newer"),
        (&changed(100, b'?'), "bad checksum"),
        (&with_right_checksum(changed(32, b'?')), "bad summary"),
    ] {
        std::fs::write(&path, bytes).unwrap();
        let message = Network::open(&path).unwrap_err().to_string();
        assert!(message.contains("map.veloop: ") && message.contains(expected) && !message.contains('\n'), "{message}");
    }
    assert!(Network::open(folder.path()).unwrap_err().to_string().contains("a folder"));
}

#[test]
fn wrong_contents_with_a_right_checksum_are_refused_or_harmless() {
    let (mut refused, mut opened) = (0, 0);
    for position in (16..FIXTURE.len()).step_by(4) {
        for value in [0, 9, u32::MAX] {
            let mut bytes = FIXTURE.to_vec();
            bytes[position..].iter_mut().zip(value.to_le_bytes()).for_each(|(byte, value)| *byte = value);
            match open(&with_right_checksum(bytes)) {
                Ok(network) => opened += usize::from(!contents(&network).is_empty()),
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 500 && opened > 500, "{refused} refused, {opened} opened");
}
