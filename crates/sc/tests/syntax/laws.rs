//! What holds for the tree and the layout of any bytes. The fuzzer checks it too.

use sc::format;
use sc::syntax::{Cause, Columns, Tree};
use sci_format::text_file;

pub fn check(bytes: &[u8]) -> Tree {
    let tree = Tree::parse(bytes);
    assert_eq!(tree.print(), bytes);
    for node in tree.root().descendants() {
        let span = node.span();
        if node.kind().is_token() {
            assert_eq!(node.children().count(), 0);
            assert_eq!(tree.token_at(span.start), Some(node));
            assert_eq!(tree.token_at(span.end - 1), Some(node));
            for columns in [Columns::Utf8, Columns::Utf16] {
                let position = tree.position(span.start, columns);
                assert_eq!(tree.offset(position, columns), span.start);
            }
            continue;
        }
        let end = node.children().fold(span.start, |at, child| {
            assert_eq!((child.span().start, child.parent()), (at, Some(node)));
            child.span().end
        });
        assert_eq!(end, span.end);
    }
    for error in tree.errors() {
        assert_eq!(tree.token_at(error.span.start).unwrap().span(), error.span);
    }
    let refused = tree.errors().iter().any(|it| it.cause == Cause::NotText);
    if text_file::decode(bytes.to_vec()).is_ok() {
        // The compiler drops marks before it looks for padding, so it may forgive a NUL before one.
        assert!(!refused || tree.root().text().contains('\u{feff}'));
    }
    match format::file(bytes) {
        Ok(once) => assert_eq!(format::file(&once).as_ref(), Ok(&once)),
        // Only characters that mark an encoding or a file's end can read back differently.
        Err(refusal) if refusal.reason == format::Reason::Unfaithful => {
            assert!(
                !bytes
                    .iter()
                    .all(|it| matches!(it, b'\t'..=b'\r' | b' '..=b'~'))
            );
        }
        Err(_) => {}
    }
    tree
}
