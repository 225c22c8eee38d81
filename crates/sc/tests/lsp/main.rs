//! `sc --lsp`, driven as an editor drives it.

#![cfg(feature = "cli")]

mod client;

use client::{Client, framed};
use serde_json::{Value, json};

const MAIN: &str = "(script# 0)
(include game.sh)
(public Main 0)
(use Lamp)
(instance torch of Lamp (properties fuel FULL))
(procedure (Main &tmp hours)
	(= hours (Twice (Random 1 FULL)))
	(torch burn: hours)
)
";
const LAMP: &str = "(script# 1)
(include game.sh)
(public Twice 0)
; Gives light.
(class Lamp of Object
	(properties fuel 10)
	(method (burn hours) (-= fuel hours))
)
(procedure (Twice fuel) (* fuel 2))
";
const HEADER: &str = "(include system.sh)\n(enum 7 EMPTY BRIM)\n(define FULL BRIM)\n";
const M: &str = "src/Main.sc";
const L: &str = "src/Lamp.sc";

fn game() -> Client {
    Client::start(&[
        (M, MAIN.as_bytes()),
        (L, LAMP.as_bytes()),
        ("src/game.sh", HEADER.as_bytes()),
    ])
}

/// The place after the first `before` in a text.
fn after(text: &str, before: &str) -> Value {
    let start = &text[..text.find(before).unwrap() + before.len()];
    let column = start.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({"position": {"line": start.matches('\n').count(), "character": column}})
}

fn place(uri: &str, range: &Value) -> String {
    let (file, start) = (uri.rsplit('/').next().unwrap(), &range["start"]);
    format!("{file}:{}:{}", start["line"], start["character"])
}

fn each(list: &Value, text: impl Fn(&Value) -> String) -> Vec<String> {
    list.as_array()
        .unwrap_or_else(|| panic!("{list}"))
        .iter()
        .map(text)
        .collect()
}

fn places(locations: &Value) -> Vec<String> {
    each(locations, |it| {
        place(it["uri"].as_str().unwrap(), &it["range"])
    })
}

fn field(list: &Value, name: &str) -> Vec<String> {
    each(list, |it| it[name].as_str().unwrap().into())
}

/// For ASCII text.
fn apply(text: &str, edits: &Value) -> String {
    let offset = |at: &Value| {
        let lines = text
            .split_inclusive('\n')
            .take(at["line"].as_u64().unwrap() as usize);
        lines.map(str::len).sum::<usize>() + at["character"].as_u64().unwrap() as usize
    };
    let mut edited = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        edited.replace_range(range, edit["newText"].as_str().unwrap());
    }
    edited
}

#[test]
fn quick_fixes_mend_unsaved_text() {
    let mut client = game();
    assert_eq!(client.edit(M, MAIN), json!([]));
    for (right, wrong) in [("burn: hours", "burn: huors"), ("(use Lamp)\n", "")] {
        let text = MAIN.replace(right, wrong);
        let diagnostics = client.edit(M, &text);
        let fixes = client.ask(
            "codeAction",
            M,
            json!({"context": {"diagnostics": diagnostics}}),
        );
        let edits = &fixes[0]["edit"]["changes"][client.uri(M)];
        assert!(edits.is_array(), "{diagnostics}");
        assert_eq!(client.edit(M, &apply(&text, edits)), json!([]));
    }
}

#[test]
fn columns_count_utf16_in_any_file() {
    let lamp = b"(script# 1)\r\n(public Twice 0)\r\n/* \x82\x82 */ (procedure (Twice n) n)\r\n";
    let mut client = Client::start(&[(L, lamp)]);
    let text = "(script# 0)\r\n(use Lamp) (public Main 0)\r\n/* é😀 */ (procedure (Main) (Twice oops))\r\n";
    let diagnostics = client.edit(M, text);
    assert_eq!(
        diagnostics[0]["range"]["start"],
        after(text, "(Twice ")["position"]
    );
    assert_eq!(
        places(&client.ask("definition", M, after(text, "(T"))),
        ["Lamp.sc:2:21"]
    );
}

#[test]
fn definitions_reach_scripts_headers_and_the_library() {
    let mut client = game();
    for (before, expected) in [
        ("(Tw", "Lamp.sc:8:12"),
        ("fuel FU", "game.sh:2:8"),
        ("torch bu", "Lamp.sc:6:10"),
        ("burn: h", "Main.sc:5:22"),
        ("(use L", "Lamp.sc:0:0"),
    ] {
        assert_eq!(
            places(&client.ask("definition", M, after(MAIN, before))),
            [expected]
        );
    }
    let object = client.ask("definition", L, after(LAMP, "of Ob"));
    let path = &object[0]["uri"].as_str().unwrap()["file://".len() + usize::from(cfg!(windows))..];
    let line = object[0]["range"]["start"]["line"].as_u64().unwrap() as usize;
    let text = std::fs::read_to_string(path).unwrap();
    assert!(text.lines().nth(line).unwrap().starts_with("(class Object"));
}

#[test]
fn references_respect_scopes() {
    let mut client = game();
    let mut references = |before| places(&client.ask("references", L, after(LAMP, before)));
    assert_eq!(
        references("(-= f"),
        ["Lamp.sc:5:13", "Lamp.sc:6:26", "Main.sc:4:36"]
    );
    assert_eq!(references("(* f"), ["Lamp.sc:8:18", "Lamp.sc:8:27"]);
}

#[test]
fn rename_crosses_files_or_says_why_not() {
    let mut client = game();
    let [main, lamp] = [M, L].map(|it| client.uri(it));
    let mut rename = |before, name: &str| {
        let mut params = after(LAMP, before);
        params["newName"] = name.into();
        client.ask("rename", L, params)
    };
    for (before, old) in [("(bu", "burn"), ("(public T", "Twice")] {
        let changes = &rename(before, "glow")["changes"];
        assert_eq!(apply(MAIN, &changes[&main]), MAIN.replace(old, "glow"));
        assert_eq!(apply(LAMP, &changes[&lamp]), LAMP.replace(old, "glow"));
    }
    for (before, name, cause) in [
        ("(burn h", "fuel", "already used"),
        ("(burn h", "FULL", "already used"),
        ("of O", "Thing", "bundled library"),
        ("(bu", "1 2", "not a name"),
        ("(bu", "scaleX", "the interpreter relies"),
        ("(public T", "if", "in the language"),
    ] {
        let refusal = rename(before, name);
        assert!(
            refusal.as_str().is_some_and(|it| it.contains(cause)),
            "{refusal}"
        );
    }
}

#[test]
fn rename_is_refused_if_a_define_carries_the_name() {
    let mut client = Client::start(&[]);
    let text = "(script# 0) (public Main 0) (define NEXT (+ n 1)) (procedure (Main n) NEXT)";
    client.edit(M, text);
    let mut params = after(text, "(Main n");
    params["newName"] = "count".into();
    let refusal = client.ask("rename", M, params);
    assert!(
        refusal
            .as_str()
            .unwrap()
            .starts_with("the game would not build")
    );
}

#[test]
fn completion_knows_the_receiver_in_broken_text() {
    let mut client = game();
    let mut offers = |tail: &str| {
        let text =
            format!("{MAIN}(class Door of Object (method (slam)))\n(procedure (More count) {tail}");
        client.edit(M, &text);
        field(&client.ask("completion", M, after(&text, &text)), "label")
    };
    let has =
        |offers: &[String], names: [&str; 3]| names.map(|name| offers.iter().any(|it| it == name));
    for tail in ["(torch ", "((Lamp new:) b", "(= count torch) (count "] {
        assert_eq!(
            has(&offers(tail), ["burn:", "new:", "slam:"]),
            [true, true, false],
            "{tail}"
        );
    }
    assert_eq!(
        has(&offers("(Twice c"), ["count", "FULL", "hours"]),
        [true, true, false]
    );
    assert_eq!(
        has(&offers("("), ["Twice", "Random", "burn:"]),
        [true, true, false]
    );
}

#[test]
fn a_word_string_completes_from_the_vocabulary() {
    let mut client = Client::start(&[("vocab.txt", include_bytes!("../../template/vocab.txt"))]);
    let text = "(script# 0) (procedure (Main) (Said 'look/k'))";
    client.edit(M, text);
    let offers = client.ask("completion", M, after(text, "/k"));
    let key = offers
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["label"] == "key");
    assert_eq!(
        apply(text, &json!([key.unwrap()["textEdit"]])),
        text.replace("/k", "/key")
    );
}

#[test]
fn hover_and_signatures_explain() {
    let mut client = game();
    let mut hover =
        |before| client.ask("hover", M, after(MAIN, before))["contents"]["value"].to_string();
    assert!(hover("fuel F").contains("(define BRIM 8)"));
    assert!(hover("of L").contains("fuel 10") && hover("of L").contains("Gives light."));
    assert!(hover("(Ran").contains("Result: "));
    for (before, label, active) in [
        ("(Twice ", "(Twice fuel)", 0),
        ("(Random 1 ", "(Random ", 1),
        ("burn: ", "(burn hours)", 0),
    ] {
        let help = client.ask("signatureHelp", M, after(MAIN, before));
        assert!(
            help["signatures"][0]["label"]
                .as_str()
                .unwrap()
                .starts_with(label)
        );
        assert_eq!(help["activeParameter"], active);
    }
}

#[test]
fn a_file_has_symbols_folds_colours_and_a_layout() {
    let mut client = game();
    let symbols = client.ask("documentSymbol", L, json!({}));
    assert_eq!(field(&symbols, "name"), ["Lamp", "Twice"]);
    assert_eq!(field(&symbols[0]["children"], "name"), ["fuel", "burn"]);
    let found = client.request("workspace/symbol", json!({"query": "twi"}));
    assert_eq!(field(&found["result"], "name"), ["Twice"]);
    assert_eq!(
        client.ask("foldingRange", L, json!({})),
        json!([{"startLine": 4, "endLine": 7}])
    );
    assert_eq!(
        apply(LAMP, &client.ask("formatting", L, json!({}))),
        sc::format::text(LAMP).unwrap()
    );
    client.edit(L, "(local a) {é\r\nb}");
    let data = [
        [0, 1, 5, 3, 0],
        [0, 6, 1, 5, 0],
        [0, 3, 2, 1, 0],
        [1, 0, 2, 1, 0],
    ];
    assert_eq!(
        client.ask("semanticTokens/full", L, json!({}))["data"],
        json!(data.concat())
    );
}

#[test]
fn bad_messages_are_answered_and_the_server_goes_on() {
    let mut client = game();
    client.write(&framed("{not json"));
    assert!(client.until(|_| true).to_string().contains("-32700"));
    assert_eq!(client.request("what", json!(3))["error"]["code"], -32601);
    assert_eq!(
        client.request("textDocument/hover", json!([]))["error"]["code"],
        -32602
    );
    // A cancellation may come too late, so its request waits behind another, and is tried again.
    let request = |id| framed(json!({"id": id, "method": "workspace/symbol"}));
    let cancel = framed(json!({"method": "$/cancelRequest", "params": {"id": 3}}));
    assert!((0..100).any(|_| {
        client.write(&(request(2) + &request(3) + &cancel));
        client.until(|it| it["id"] == 3)["error"]["code"] == -32800
    }));
    assert_eq!(
        client.request("shutdown", Value::Null),
        json!({"id": 1, "result": null})
    );
    client.write(&framed(json!({"method": "exit"})));
    assert_eq!(client.leave(), (Some(0), String::new()));
}

#[test]
fn a_lost_client_ends_the_server() {
    let mut client = game();
    client.write("Content-Length: 90\r\n\r\n{");
    assert_eq!(client.leave(), (Some(0), String::new()));
    let mut client = game();
    client.write("Content-Length: 18446744073709551615\r\n\r\n");
    let (status, errors) = client.leave();
    assert!(
        status == Some(1) && errors.contains("Content-Length"),
        "{errors}"
    );
}

#[test]
fn every_prefix_of_a_script_is_served() {
    let mut client = game();
    for end in 0..LAMP.len() {
        let document = json!({"uri": client.uri(L), "text": LAMP[..end]});
        client.write(&framed(
            json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}),
        ));
        for method in [
            "completion",
            "hover",
            "signatureHelp",
            "semanticTokens/full",
        ] {
            let answer = client.ask(method, L, after(LAMP, &LAMP[..end]));
            assert!(!answer.is_string(), "{method} at {end}: {answer}");
        }
    }
}
