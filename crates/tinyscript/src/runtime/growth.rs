//! Checks that loops over strings copy a number of bytes that is linear in their passes.

use super::Host;
use super::memory::EVER_CHARGED;
use crate::{Language, Source};

fn bytes_copied(language: Language, program: &str, passes: usize) -> usize {
    let program = program.replace('N', &passes.to_string());
    let source = Source::decode("test", program.as_bytes()).unwrap();
    let before = EVER_CHARGED.get();
    let host = Host {
        input: &mut &b""[..],
        output: &mut Vec::new(),
        warn: &mut |warning| panic!("{warning:?}"),
        seed: None,
    };
    language.compile(&source).unwrap().run(host).unwrap();
    EVER_CHARGED.get() - before
}

#[track_caller]
fn is_linear(language: Language, program: &str) {
    let [few, many] = [2_000, 8_000].map(|passes| bytes_copied(language, program, passes));
    assert!(many < 7 * few, "{few}, then {many} bytes: {program}");
}

#[test]
fn schiza_changes_strings_in_place_wherever_they_are() {
    for body in [
        r#"h{a} += "ab";"#,
        r#"h{a} = h{a} + "a" + "b";"#,
        r#"s = s + "a" + itoa(i);"#,
        r#"s = "(" + s + ")";"#,
        r#"s = longer(s);"#,
        r#"t = s; s += "ab";"#,
        r#"h{a} += "ab"; h{a}[i] = h{a}[0] + 1; h{a}[i] += 1;"#,
        r#"s = s + "a" + "b"; if (strlen(s + "")) poke(i);"#,
    ] {
        let start = r#"string s; string t; hash h;
            proc longer(string x) { return x + "ab"; } proc poke(int at) { s[at] = 65; }"#;
        let passes = format!("for (int i = 0; i < N; i++) {{ {body} }}");
        is_linear(Language::Schiza, &format!("{start} {passes}"));
        is_linear(
            Language::Schiza,
            &format!("{start} proc all() {{ {passes} }} all();"),
        );
    }
}

#[test]
fn python_strings_grow_shrink_and_are_indexed_without_copies() {
    for letter in ["a", "é"] {
        for body in [
            "t s[i]",
            "t s[i:i+2]",
            "t s[i::N]",
            "s s+'x'+str(i)",
            "var s s+'é'",
            "s 'x'+s+'y'",
            "s f'{s}{i},'",
            "t s; s t+'x'",
            "t str(s)",
            "s s[1:]",
            "s s[:-1]+'x'",
        ] {
            let program = format!("var s '{letter}'*N\nvar t ''\nfor i 0 N {{\n{body}\n}}\n");
            is_linear(Language::Pyscript, &program);
        }
    }
}
