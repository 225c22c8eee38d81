//! SCHIZA.

use super::{fails, prints, run};
use tinyscript::Language::Schiza;

#[track_caller]
fn gives(expression: &str, expected: &str) {
    prints(Schiza, &format!("print({expression});"), expected);
}

#[test]
fn operators_are_those_of_c() {
    gives("1 + 2 * 3 << 1 | 1 ^ 3 & 2 == 2", "14");
    gives("-7 / 2, -7 % 2, -8 >> 1, ~5, +5, !5, !0", "-3-1-4-6501");
    gives(
        "0x7fffffff + 1, \" \", 0xffffffff, \" \", 010",
        "-2147483648 -1 8",
    );
    gives("3 > 2 > 1, 1 <= 1, 2 >= 3, 1 != 2", "0101");
    gives("2 && \"a\", 0 && 1 / 0, 3 || 1 / 0, \"\" || 0", "1010");
    prints(
        Schiza,
        "int a = 9; a += 3; a -= 2; a *= 3; a /= 2; a %= 8; a <<= 3; a >>= 1; a |= 3; a &= 14; a ^= 5; print(a);",
        "11",
    );
}

#[test]
fn evaluation_goes_from_left_to_right() {
    prints(
        Schiza,
        "int a = 1, b; print(a, a++, a + a++ + a, b = a = 7, --a, b);",
        "117767",
    );
    prints(
        Schiza,
        "int a = 1; proc f() { a = 10; 1; } a += f(); print(a, a < f());",
        "20",
    );
    prints(
        Schiza,
        "ihash h; int i; h[i] = ++i; h[i++] += 5; print(h[0], h[1], i);",
        "152",
    );
}

#[test]
fn strings_are_bytes() {
    gives(
        r##""a" "#" + "\x41\1012\q\"\\", "\e"[0], "\cC"[0], strlen("é\0")"##,
        r#"a#AA2q"\2733"#,
    );
    gives(r#""ab" < "b", "a" == "a", "a"[5], "a"[-1]"#, "1100");
    gives(r#"itoa(-4) + "x", atoi(" -12y") + atoi("y")"#, "-4x-12");
    prints(
        Schiza,
        r#"string s = "cat", t = s; s[0] = 98; s[1]++; s += t; print(s, t);"#,
        "bbtcatcat",
    );
    prints(
        Schiza,
        r#"hash h; h{k} = "cat"; h{k}[0] = 114; print(h{k});"#,
        "rat",
    );
}

#[test]
fn declarations_belong_to_their_block() {
    prints(
        Schiza,
        "int a = 1; { int a = a + 1; print(a); } print(a);",
        "21",
    );
    prints(
        Schiza,
        "for (int i; i < 2; i++) { int n; ihash h; print(++n, ++h[0]); }",
        "1111",
    );
    fails(
        Schiza,
        "{ int count; } count = 1;",
        "1:16: `count` is not declared",
    );
    fails(Schiza, "int a, a;", "1:8: `a` is already declared");
}

#[test]
fn conditions_and_loops() {
    prints(
        Schiza,
        "if (0) print(1); else if (\"\") print(2); else print(3); if (1) if (0); else print(4);",
        "34",
    );
    prints(
        Schiza,
        "int i; while (i < 2) print(i++); do print(i); while (0); while (0) print(9);",
        "012",
    );
    prints(
        Schiza,
        "int i; for (;;) if (++i == 3) break; do { continue; } while (i++ < 4); print(i);",
        "5",
    );
}

#[test]
fn break_and_continue_take_levels() {
    let program = "ihash h; h{a} = 1; h{b} = 2; int i;
        for (i = 0; i < 9; i++) walk h do {
            if (i == 1) continue 3;
            if (i == 3) break 3;
            print(i, $key);
            continue 2;
        } while (1);";
    prints(Schiza, program, "0a0b2a2b");
    fails(Schiza, "while (1) break 2;", "1:11: the level must be 1");
    fails(Schiza, "while (1) break 0;", "1:11: the level must be 1");
    fails(
        Schiza,
        "proc f() { continue; } while (1) f();",
        "1:12: this is not inside a loop",
    );
}

#[test]
fn procs_recurse_and_take_values() {
    prints(
        Schiza,
        "print(f(10)); proc f(int n) { if (n < 2) return n; int a = f(n - 1); return a + f(n - 2); }",
        "55",
    );
    prints(
        Schiza,
        "proc f(int a, int b) { if (a > b) return f(b, a); print(a, b); } f(2, 1);",
        "12",
    );
    prints(
        Schiza,
        "string s = \"a\"; proc f(string t) { t += \"b\"; } print(f(s), s);",
        "aba",
    );
    prints(
        Schiza,
        "proc f(int n) { ihash h; h[0] = n; if (n) f(n - 1); print(h[0]); } f(2);",
        "012",
    );
    prints(Schiza, "f(); ihash late; proc f() { print(late{a}); }", "0");
    prints(
        Schiza,
        "proc f(int n) { if (n) return 1 + f(n - 1); 0; } print(f(50000));",
        "50000",
    );
}

#[test]
fn a_proc_gives_its_last_expression_statement() {
    prints(
        Schiza,
        "proc f(int n) { 1; if (n) \"a\"; int b = 3; } print(f(0), f(1));",
        "1a",
    );
    prints(
        Schiza,
        "proc f() { int i; for (i = 0; i < 3; i++) i * 10; } print(f());",
        "20",
    );
    prints(Schiza, "proc f() { int i = 4; i++; } print(f());", "4");
    prints(
        Schiza,
        "proc f() {} proc g() { 1; return; } print(f(), g(), !f());",
        "1",
    );
}

#[test]
fn hashes_walk_in_the_order_of_insertion() {
    let filled = "shash h; h{z} = \"1\"; h[5] = \"2\"; h{if} = \"3\"; h{z} = \"4\";";
    let shown = "walk h { print($key, $val); }";
    prints(
        Schiza,
        &format!("{filled} print(h{{none}}, h[\"5\"]); {shown}"),
        "2z452if3",
    );
    prints(
        Schiza,
        &format!("{filled} h{{z}} = undef(); h{{z}} = \"\"; {shown}"),
        "52if3z",
    );
    let changes = "walk h { print($key); h{5} = undef(); h{5} = \"new\"; $val = \"lost\"; }";
    prints(
        Schiza,
        &format!("{filled} {changes} {shown}"),
        "zifz4if35new",
    );
}

#[test]
fn magic_variables_belong_to_the_innermost_walk() {
    let program = "ihash a, b; a{x} = 1; b{y} = 2;
        proc show() { print($key, $val); }
        proc inner() { walk b { show(); return; } }
        proc outer() { inner(); show(); }
        walk a { walk b { print($key); } print($key); outer(); }";
    prints(Schiza, program, "yxy2x1");
    fails(
        Schiza,
        "proc f() { $val; } f();",
        "1:12: `$val` exists only during a `walk`",
    );
    fails(
        Schiza,
        "print($key);",
        "1:7: `$key` exists only during a `walk`",
    );
}

#[test]
fn types_do_not_mix() {
    assert_eq!(run(Schiza, "print(1); int a = \"\"; print(2);").output, "1");
    fails(
        Schiza,
        "int a = \"1\";",
        "1:9: expected an int, found a string",
    );
    fails(
        Schiza,
        "string s; s = 1 + 1;",
        "1:15: expected a string, found an int",
    );
    fails(
        Schiza,
        "int a = undef();",
        "1:9: expected an int, found void",
    );
    fails(
        Schiza,
        "ihash h; h[0] = \"\";",
        "1:10: expected an int, found a string",
    );
    fails(
        Schiza,
        "proc f(string s) {} f(1);",
        "1:23: expected a string, found an int",
    );
    fails(
        Schiza,
        "1 + \"a\";",
        "1:1: cannot apply `+` to an int and a string",
    );
    fails(Schiza, "string s; s++;", "1:11: cannot apply `+`");
    fails(
        Schiza,
        "\"1\" == 1;",
        "1:1: cannot compare a string with an int",
    );
}

#[test]
fn mistakes_name_their_place_and_cause() {
    fails(Schiza, "int z;\nprint(1 % z);", "2:7: division by zero");
    fails(
        Schiza,
        "string s; s[0] = 1;",
        "1:11: index 0 is outside the string",
    );
    fails(Schiza, "ptr p;", "1:1: `ptr` is reserved");
    fails(Schiza, "int while;", "1:5: expected a name, found `while`");
    fails(Schiza, "int $a;", "1:5: names that start with `$`");
    fails(
        Schiza,
        "print(1)\nprint(2);",
        "1:8: expected `;` after this",
    );
    fails(Schiza, "if (1) {\nprint(1);", "1:8: this `{` is not closed");
    fails(
        Schiza,
        "pritn(1);",
        "1:1: there is no proc `pritn`; did you mean `print`?",
    );
    fails(
        Schiza,
        "proc f(int a) {} f();",
        "1:18: `f` takes 1 argument, not 0",
    );
    fails(
        Schiza,
        "hash h; print(h);",
        "1:15: `h` is a hash and needs a key",
    );
    fails(Schiza, "1 = 2;", "1:1: only a variable");
    fails(Schiza, "print(09);", "1:7: not an octal number");
    fails(Schiza, "return;", "1:1: `return` outside a proc");
}

#[test]
fn runaways_stop_at_a_limit() {
    fails(
        Schiza,
        "proc f() { f(); } f();",
        "1:12: the recursion is too deep",
    );
    fails(
        Schiza,
        "string s = \"a\"; for (;;) s += s;",
        "1:26: the string is too long",
    );
    fails(
        Schiza,
        "proc f(string s) { s + \"!\"; f(s + \"grows\"); } f(\"\");",
        "1:31: strings, hashes and calls exceed",
    );
    fails(
        Schiza,
        "99999999999999999999;",
        "1:1: the number is too large",
    );
    gives(&" + 1".repeat(20_000), "20000");
    prints(
        Schiza,
        &format!("{} print(1);", "if (0); else ".repeat(5_000)),
        "1",
    );
}
