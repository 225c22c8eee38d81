//! A compiler from Sierra's Script language to SCI0 bytecode.
