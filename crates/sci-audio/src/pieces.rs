//! The sounds that a game of SCI1 or SCI1.1 has loaded.

use sci_format::bytes::{Reader, WriteWords};
use sci_format::recording::Recording;
use sci_format::song::Song;

use crate::piece::Piece;
use crate::player::Player;

/// What a number stands for in a game.
#[non_exhaustive]
pub enum Source {
    Song(Song),
    Recording(Recording),
}

impl Player {
    fn new_piece(&self, number: u16, source: Source) -> (Piece, bool) {
        match source {
            Source::Recording(it) => (Piece::new(number, Default::default(), Some(it)), false),
            Source::Song(song) => {
                let score = self.instruments.choose(&song);
                let is_makeshift = self.instruments.is_makeshift(&score);
                let mut piece = Piece::new(number, score, None);
                piece.priority = song.priority;
                (piece, is_makeshift)
            }
        }
    }

    /// True if the sound has no notes for the device, so that another's are played.
    pub fn load_piece(&mut self, id: u16, number: u16, source: Source) -> bool {
        let (piece, is_makeshift) = self.new_piece(number, source);
        self.pieces.insert(id, piece);
        is_makeshift
    }

    pub fn piece(&mut self, id: u16) -> Option<&mut Piece> {
        let piece = self.pieces.get_mut(&id)?;
        piece.prepare(&self.instruments);
        Some(piece)
    }

    pub fn pieces(&mut self) -> impl Iterator<Item = &mut Piece> {
        self.pieces.values_mut()
    }

    pub fn dispose_piece(&mut self, id: u16) {
        self.pieces.remove(&id);
    }

    /// Where every piece has got to, for a saved game.
    pub fn save_pieces(&self) -> Vec<u8> {
        let mut out = Vec::new();
        for (&id, piece) in &self.pieces {
            out.push_u16(id);
            out.push_u16(piece.number);
            piece.save(&mut out);
        }
        out
    }

    /// Goes on from a [`Self::save_pieces`]. An error changes nothing.
    pub fn restore_pieces(
        &mut self,
        saved: &[u8],
        mut load: impl FnMut(u16) -> Source,
    ) -> sci_format::Result<()> {
        let (mut reader, mut pieces) = (Reader::new(saved), Vec::new());
        while reader.remaining() > 0 {
            let (id, number) = (reader.u16()?, reader.u16()?);
            let (mut piece, _) = self.new_piece(number, load(number));
            piece.restore(&mut reader)?;
            pieces.push((id, piece));
        }
        self.clear();
        self.pieces.extend(pieces);
        Ok(())
    }
}
