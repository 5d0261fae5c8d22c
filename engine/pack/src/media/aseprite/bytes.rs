//! Little-endian values, one after another.

use super::damaged;
use crate::media::picture::PictureError;

/// What has not been read yet.
pub struct Bytes<'a>(pub &'a [u8]);

impl<'a> Bytes<'a> {
    pub fn take(&mut self, count: usize) -> Result<&'a [u8], PictureError> {
        self.0.split_off(..count).ok_or_else(|| damaged("it is cut short"))
    }

    pub fn skip(&mut self, count: usize) -> Result<(), PictureError> {
        self.take(count).map(drop)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], PictureError> {
        let bytes = self.take(N)?;
        Ok(std::array::from_fn(|index| bytes[index]))
    }

    pub fn u8(&mut self) -> Result<u8, PictureError> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Result<u16, PictureError> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn i16(&mut self) -> Result<i16, PictureError> {
        self.array().map(i16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32, PictureError> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn text(&mut self) -> Result<String, PictureError> {
        let length = self.u16()?;
        Ok(String::from_utf8_lossy(self.take(length.into())?).into_owned())
    }

    /// A frame or a chunk, whose length comes first and counts itself.
    pub fn block(&mut self) -> Result<Self, PictureError> {
        let length = self.u32()?.checked_sub(4).ok_or_else(|| damaged("a part of it has no length"))?;
        self.take(length as usize).map(Self)
    }
}
