//! Four small scripting languages on one runtime.
