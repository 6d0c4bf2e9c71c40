//! Reading a file as a sheet of columns. In the browser that is a second program, loaded on first use.

use crate::compute::protocol::encode;
use crate::compute::{Compute, Outlet, Request, Stream, forward};
use crate::import::{Corrections, Sheet};
use crate::scenario::Checked;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::rc::Rc;

const NO_READERS: &str = "The readers of tables could not be loaded. Check the connection, and try again. \
    If that fails, reload the page.";

#[derive(Serialize, Deserialize)]
pub struct ReadSheet<File = ByteBuf> {
    file: File,
    corrections: Corrections,
}

impl Request for ReadSheet {
    // The second program's files keep their names from release to release, so a cache could mix two. See `build.rs`.
    const NAME: &'static str = concat!("sheet ", env!("READERS_VERSION"));
    type On = ();
    type Chunk = Checked<Sheet>;

    fn work(&self, (): &()) -> f64 {
        30.0 * self.file.len() as f64
    }

    async fn serve(self, (): (), out: Outlet<Self::Chunk>) {
        out.send(Sheet::read(Rc::new(self.file.into_vec()), self.corrections).await);
    }
}

pub async fn read_sheet(compute: &Compute, file: Rc<Vec<u8>>, corrections: Corrections) -> Checked<Sheet> {
    // The page's own program must not hold the readers.
    #[cfg(not(target_arch = "wasm32"))]
    if compute.readers.is_none() {
        return Sheet::read(file, corrections).await;
    }
    let pool = compute.readers.as_ref().ok_or(NO_READERS)?;
    let request = ReadSheet { file: serde_bytes::Bytes::new(&file), corrections };
    let ticket = pool.submit(<ReadSheet>::NAME, None, encode(&request), 1.0);
    let mut answers = Stream::<Checked<Sheet>>::new(async move |out| _ = forward(&ticket, &out).await);
    let answer = answers.next().await;
    drop(answers);
    pool.rest();
    Ok(Sheet { file, ..answer.ok_or(NO_READERS)?? })
}
