//! A link as a QR code.

use qrcodegen::{QrCode, QrCodeEcc};

/// The light border that readers need, in modules.
const QUIET: i32 = 4;

/// The side of the square in modules, and an SVG path of the dark ones. `None` if the text does not fit.
pub fn qr_path(text: &str) -> Option<(i32, String)> {
    let code = QrCode::encode_binary(text.as_bytes(), QrCodeEcc::Low).ok()?;
    let side = code.size();
    let dark =
        (0..side * side).map(|cell| (cell % side, cell / side)).filter(|&(x, y)| code.get_module(x, y));
    Some((side + 2 * QUIET, dark.map(|(x, y)| format!("M{} {}h1v1h-1z", x + QUIET, y + QUIET)).collect()))
}
