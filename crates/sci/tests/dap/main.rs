//! `sci --dap`, driven over its protocol.

mod editor;

use serde_json::json;

use crate::editor::{Editor, shop};

#[test]
fn a_run_gives_its_output_and_its_logs_as_events() {
    let mut editor = Editor::new();
    let early =
        editor.break_at(json!([{"line": 9, "logMessage": "left {left}", "hitCondition": "2"}]));
    assert_eq!(early[0]["verified"], false);
    editor.launch(json!({}));
    let placed = editor.event("breakpoint")["breakpoint"].take();
    assert!(placed["id"] == early[0]["id"] && placed["verified"] == true);
    editor.ask("configurationDone", json!({}));
    assert_eq!(editor.event("exited")["exitCode"], 0);
    editor.event("terminated");
    assert_eq!(editor.output("console"), "left 90\nleft 70\n");
    assert_eq!(editor.output("stdout"), "Content-Length: 70\n\n");
    assert_eq!(editor.output("stderr"), "bye\n");
    editor.ask("disconnect", json!({}));
    editor.expect_clean_exit();
}

#[test]
fn breakpoints_move_to_code_and_steps_follow_the_lines() {
    let mut editor = Editor::new();
    editor.launch(json!({"stopOnEntry": true}));
    let points = json!([{"line": 15}, {"line": 18, "condition": "i == 1"}, {"line": 99}]);
    let points = editor.break_at(points);
    assert!(points[0]["line"] == 16 && points[2]["verified"] == false);
    let frame = editor.go("configurationDone", "entry");
    assert_eq!(frame["source"]["path"], json!(shop("main.sc")));
    assert_eq!(editor.go("continue", "breakpoint")["line"], 16);
    editor.break_at(json!([{"line": 18, "condition": "i == 1"}]));
    assert_eq!(editor.go("continue", "breakpoint")["line"], 18);
    assert_eq!(editor.evaluate("i"), "1");
    assert_eq!(editor.go("stepIn", "step")["name"], "Buy");
    assert_eq!(editor.go("next", "step")["line"], 9);
    let outer = json!({"expression": "i", "frameId": editor.frames()[1]["id"]});
    assert_eq!(editor.ask("evaluate", outer)["result"], "1");
    assert_eq!(editor.go("stepOut", "step")["name"], "Main");
    assert_eq!(editor.output("console"), "Returned 90\n");
}

#[test]
fn values_open_and_are_set_and_watched() {
    let mut editor = Editor::stopped_at(18);
    let scopes = editor.ask("scopes", json!({"frameId": 1}))["scopes"].take();
    assert_eq!(editor.member(&scopes[0], "i")["value"], "0");
    let bag = editor.ask("evaluate", json!({"expression": "bag"}));
    let list = editor.member(&bag, "elements");
    assert_eq!(editor.member(&list, "0")["value"], "7");
    let inner = editor.member(&list, "1");
    assert_eq!(editor.member(&inner, "size")["value"], "2");

    let prices = editor.member(&scopes[1], "prices")["variablesReference"].take();
    let change = json!({"variablesReference": prices, "name": "2", "value": "2 + 3"});
    assert_eq!(editor.ask("setVariable", change)["value"], "5");
    assert_eq!(editor.evaluate("[prices 2]"), "5");
    editor.ask(
        "setExpression",
        json!({"expression": "gold", "value": "50"}),
    );
    editor.refusal(
        "evaluate",
        json!({"expression": "gold = 1", "context": "hover"}),
    );

    let gold = json!({"variablesReference": scopes[1]["variablesReference"], "name": "gold"});
    let id = editor.ask("dataBreakpointInfo", gold)["dataId"].take();
    editor.ask(
        "setDataBreakpoints",
        json!({"breakpoints": [{"dataId": id}]}),
    );
    assert_eq!(editor.go("continue", "data breakpoint")["name"], "Buy");
    assert!(
        editor
            .output("console")
            .ends_with("gold changed from 50 to 40\n")
    );
    editor.ask("setDataBreakpoints", json!({"breakpoints": []}));
    editor.ask("continue", json!({}));
    editor.event("terminated");
    assert_eq!(editor.output("stdout"), "Content-Length: 20\n\n");
}

#[test]
fn the_library_is_served_by_reference_and_takes_breakpoints() {
    let mut editor = Editor::stopped_at(13);
    editor.ask(
        "setFunctionBreakpoints",
        json!({"breakpoints": [{"name": "bag::add"}]}),
    );
    let frame = editor.go("continue", "function breakpoint");
    let source = &frame["source"];
    assert!(source["path"].is_null());
    let text = editor.ask(
        "source",
        json!({"sourceReference": source["sourceReference"]}),
    );
    let lines = Vec::from_iter(text["content"].as_str().unwrap().lines());
    let heading = lines.iter().position(|it| it.contains("(method (add "));
    let line = frame["line"].as_u64().unwrap() as usize;
    assert!((1..4).contains(&(line - heading.unwrap())));
    let points = json!({"source": source, "breakpoints": [{"line": line}]});
    assert_eq!(
        editor.ask("setBreakpoints", points)["breakpoints"][0]["source"],
        *source
    );
}

#[test]
fn instructions_are_listed_stepped_and_stopped_at() {
    let mut editor = Editor::stopped_at(8);
    let here = editor.frames()[0]["instructionPointerReference"].take();
    let range = json!({"memoryReference": here, "instructionOffset": -50, "instructionCount": 100});
    let rows = editor.ask("disassemble", range)["instructions"].take();
    assert_eq!(rows.as_array().unwrap().len(), 100);
    assert_eq!(rows[0]["presentationHint"], "invalid");
    assert!(rows[50]["address"] == here && rows[50]["line"] == 8);
    editor.ask("next", json!({"granularity": "instruction"}));
    editor.event("stopped");
    assert_eq!(
        editor.frames()[0]["instructionPointerReference"],
        rows[51]["address"]
    );
    let points = json!({"breakpoints": [{"instructionReference": rows[53]["address"]}]});
    editor.ask("setInstructionBreakpoints", points);
    let frame = editor.go("continue", "instruction breakpoint");
    assert_eq!(frame["instructionPointerReference"], rows[53]["address"]);
}

#[test]
fn a_fault_is_an_exception_and_then_the_end() {
    let mut editor = Editor::stopped_at(13);
    editor.evaluate("ending = 3");
    assert_eq!(editor.go("continue", "exception")["line"], 24);
    assert_eq!(
        editor.ask("exceptionInfo", json!({}))["description"],
        "division by zero"
    );
    assert_eq!(editor.evaluate("gold"), "70");
    editor.ask("continue", json!({}));
    assert_eq!(editor.event("exited")["exitCode"], 1);
    assert!(
        editor
            .output("stderr")
            .contains("error: division by zero\n  in Main")
    );
}

#[test]
fn a_busy_or_waiting_program_pauses_and_ends_with_its_client() {
    for (ending, line) in [(1, 22), (2, 23)] {
        let mut editor = Editor::stopped_at(21);
        editor.evaluate(&format!("ending = {ending}"));
        editor.ask("continue", json!({}));
        assert_eq!(
            editor.refusal("stackTrace", json!({})),
            "The program is not stopped."
        );
        assert_eq!(editor.go("pause", "pause")["line"], line);
        editor.ask("continue", json!({}));
        editor.write(b"Content-Length: 50\r\n\r\n{");
        editor.close_input();
        editor.expect_clean_exit();
    }
}

#[test]
fn steps_are_played_and_a_stopped_program_is_terminated() {
    let mut editor = Editor::new();
    editor.launch(json!({"steps": "expect never printed"}));
    editor.ask("configurationDone", json!({}));
    assert_eq!(editor.event("exited")["exitCode"], 1);
    assert!(editor.output("stderr").contains("never printed"));

    let mut editor = Editor::stopped_at(13);
    editor.ask("terminate", json!({}));
    editor.event("terminated");
    assert_eq!(editor.output("stdout"), "");
}

#[test]
fn bad_messages_are_answered_and_the_session_goes_on() {
    let mut editor = Editor::new();
    for body in ["{", "[]", "7", "", r#"{"type": "request"}"#] {
        editor.send(body);
    }
    editor.write(b"Content-Length: 99999999999\r\n\r\n\xff\xfe: 1\r\n\r\nleft over");
    assert!(editor.refusal("goto", json!(7)).contains("`goto`"));
    assert_eq!(editor.output("console").matches("is ignored").count(), 7);
    assert_eq!(editor.refusal("next", json!({})), "No program is running.");
    assert!(
        editor
            .refusal("launch", json!({"folders": [1]}))
            .contains("`folders`")
    );
    assert!(
        editor
            .refusal("launch", json!({"steps": "hop"}))
            .contains("`steps`")
    );
    assert!(
        editor
            .refusal("launch", json!({"folders": [shop("")]}))
            .contains("no game in")
    );

    editor.launch(json!({"stopOnEntry": true}));
    editor.go("configurationDone", "entry");
    editor.refusal("launch", json!({}));
    editor.refusal("scopes", json!({"frameId": 99}));
    editor.refusal("variables", json!({"variablesReference": 0}));
    editor.refusal("source", json!({"sourceReference": 9}));
    editor.refusal(
        "disassemble",
        json!({"memoryReference": "0x0", "instructionCount": -1}),
    );
    let points =
        json!([7, {"line": -1}, {"line": 8, "condition": "("}, {"line": 8, "hitCondition": "é"}]);
    for point in editor.break_at(points).as_array().unwrap() {
        assert!(point["verified"] == false && point["message"].is_string());
    }
    editor.close_input();
    editor.expect_clean_exit();
}

#[test]
fn a_breakpoint_says_that_its_source_has_changed() {
    let copy = tempfile::tempdir().unwrap();
    for entry in std::fs::read_dir(shop("out")).unwrap() {
        let (entry, out) = (entry.unwrap(), copy.path().join("out"));
        std::fs::create_dir_all(&out).unwrap();
        std::fs::copy(entry.path(), out.join(entry.file_name())).unwrap();
    }
    let source = copy.path().join("main.sc");
    std::fs::write(&source, "; Rewritten.\n").unwrap();
    let mut editor = Editor::new();
    let folders = [copy.path().join("out")];
    editor.ask(
        "launch",
        json!({"folders": folders, "saveDir": copy.path(), "headless": true}),
    );
    let points = json!({"source": {"path": source}, "breakpoints": [{"line": 8}]});
    let point = editor.ask("setBreakpoints", points)["breakpoints"][0].take();
    assert!(
        point["message"]
            .as_str()
            .unwrap()
            .contains("has changed since the build")
    );
}
