//! The rules of drawing and walking that changed from one interpreter to the next.

use super::Target;

/// The default is late SCI0's, which has none of them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drawing {
    /// Cels stand a pixel higher, and actors face up and down within narrower angles.
    pub first_views: bool,
    /// Buttons are black on green, whatever the port's colours.
    pub green_buttons: bool,
    /// Title bars are black, and inverting swaps the port's two colours.
    pub later_windows: bool,
    /// `CoordPri` also works backwards, `OnControl` needs no plane, and the status line no menus.
    pub later_queries: bool,
    /// An object's `palette` chooses one of its view's colour mappings.
    pub colour_mappings: bool,
    /// Parked actors are drawn behind open windows.
    pub parks_behind_windows: bool,
    /// `DoBresen` keeps the last place in the mover, and sends it `moveDone`.
    pub reports_arrival: bool,
    /// `DoBresen` takes a step at every call, as the script does the timing.
    pub ignores_move_count: bool,
    /// A pic that is drawn behind a window waits for the cast, like any other.
    pub pics_always_wait: bool,
    /// After `AddToPic`, what parked actors cover is still put back.
    pub scenery_keeps_pic: bool,
    /// An overlay's bitmap has the priority that its commands have set.
    pub bitmaps_have_priority: bool,
    /// A word too long for a line is cut before the edge, and `Display` moves text onto the screen.
    pub text_stays_inside: bool,
    /// Any window with the custom bit is left for the script to draw.
    pub plain_custom_windows: bool,
    /// Styles 9 to 14 are pixels, a fade and scrolls, and a bit asks for black in between.
    pub later_transitions: bool,
    /// `SetCursor` takes views, and tells its forms by the number of arguments.
    pub view_cursors: bool,
    /// Palettes are copied slot for slot, where earlier ones are merged.
    pub copies_palettes: bool,
    pub scales_views: bool,
    /// `|c1|` and `|f1|` in a text choose a colour and a font.
    pub text_codes: bool,
    /// `PicNotValid` has a flag of its own, which holds back cels and controls.
    pub separate_hold: bool,
    /// The bands start at the top, and a pic's commands start with no colour.
    pub later_pics: bool,
}

impl Drawing {
    pub(super) fn usual_for(target: Target) -> Self {
        use Target::*;
        Self {
            first_views: target == Sci0Early,
            green_buttons: target == Sci0Early,
            later_windows: target >= Sci01,
            later_queries: target >= Sci01,
            colour_mappings: target == Sci1Ega,
            parks_behind_windows: target >= Sci1Ega,
            reports_arrival: target >= Sci1Ega,
            ignores_move_count: target >= Sci11,
            pics_always_wait: target >= Sci1Early,
            scenery_keeps_pic: target >= Sci1Middle,
            bitmaps_have_priority: target >= Sci1Middle,
            text_stays_inside: target >= Sci1Middle,
            plain_custom_windows: target >= Sci1Late,
            later_transitions: target >= Sci1Late,
            view_cursors: target >= Sci11,
            copies_palettes: target >= Sci11,
            scales_views: target >= Sci11,
            text_codes: target >= Sci11,
            separate_hold: target >= Sci11,
            later_pics: target >= Sci11,
        }
    }
}
