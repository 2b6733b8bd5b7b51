//! Short fingerprints that are stored in files.

/// FNV-1a, which unlike the standard library's hash stays the same from release to release.
pub fn digest(parts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut hash: u32 = 0x811c_9dc5;
    for part in parts {
        // UTF-8 has no 0xFF, so it keeps the parts apart.
        for byte in part.as_ref().bytes().chain([0xFF]) {
            hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        }
    }
    format!("{hash:08x}")
}
