//! The SCI0 screen: planes, pics, cels and text.
