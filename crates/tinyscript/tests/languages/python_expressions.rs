//! The expected values are what CPython 3.11 prints.

use super::{fails, prints};
use tinyscript::Language::Pyscript;

#[track_caller]
fn gives(expression: &str, expected: &str) {
    prints(
        Pyscript,
        &format!("print ({expression})"),
        &format!("{expected}\n"),
    );
}

#[track_caller]
fn refused(expression: &str, cause: &str) {
    let error = super::run(Pyscript, &format!("print ({expression})")).error;
    assert!(
        error.as_ref().is_some_and(|error| error.contains(cause)),
        "{error:?}"
    );
}

#[test]
fn integers_are_unbounded() {
    gives("2**100", "1267650600228229401496703205376");
    gives("9223372036854775807+1", "9223372036854775808");
    gives("-9223372036854775807-2", "-9223372036854775809");
    gives("-(-2**63)", "9223372036854775808");
    gives("2**64//-3", "-6148914691236517206");
    gives("-7//2", "-4");
    gives("-7%2", "1");
    gives("7%-2", "-1");
    gives("2**64-2**64+1", "1");
    gives("1<<70>>68", "4");
    gives("-2**70>>200", "-1");
    gives("~2**65&0xff^0b11|0o700", "508");
    gives("1_000*True", "1000");
    gives("(-1)**10**30", "1");
    gives("10**400/10**399", "10.0");
}

#[test]
fn floats_look_as_in_python() {
    gives("6/2", "3.0");
    gives("0.1+0.2", "0.30000000000000004");
    gives("1e16", "1e+16");
    gives("1e15", "1000000000000000.0");
    gives("1e-5", "1e-05");
    gives("2**-2", "0.25");
    gives("-7.5//2", "-4.0");
    gives("-7.5%2", "0.5");
    gives("-0.0", "-0.0");
    gives("1e308*10", "inf");
    gives("2**53+1==2.0**53", "False");
    gives("math.nan!=math.nan", "True");
    gives("not math.nan<1", "True");
}

#[test]
fn operators_bind_as_in_python() {
    gives("-2**2", "-4");
    gives("2**3**2", "512");
    gives("1+2*3<<1", "14");
    gives("1<2<3>2", "True");
    gives("3>2>2", "False");
    gives("True&False", "False");
    gives("0 or 'x'", "x");
    gives("1 and 0 and 1/0", "0");
    gives("not 1==2", "True");
    gives("'a' if 0 else 'b' if 1 else 'c'", "b");
    gives("1=='1'", "False");
}

#[test]
fn strings_hold_characters() {
    gives("'ab'*2+'c' 'd'", "ababcd");
    gives("len('né€')", "3");
    gives("'né€'[-1]", "€");
    gives("'abcdef'[1:-1:2]", "bd");
    gives("'abcdef'[::-1]", "fedcba");
    gives("'né€'[9:0:-1]", "€é");
    gives("'abc'[2:1]", "");
    gives("'b' in 'abc'", "True");
    gives("'b' not in 'abc'", "False");
    gives("'a'<'b'", "True");
    gives(r"'\x41\101\u00e9\q'", r"AAé\q");
    gives(r"r'\n'", r"\n");
    gives("'''it's'''", "it's");
}

#[test]
fn f_strings_take_specs() {
    gives("f'{{{1+1}}}'", "{2}");
    gives(
        "f'{3.14159:8.2f}|{42:<5}|{7:*^5}|{-7:05}'",
        "    3.14|42   |**7**|-0007",
    );
    gives(
        "f'{255:#x} {255:#X} {5:08b} {65:c} {8:o}'",
        "0xff 0XFF 00000101 A 10",
    );
    gives(
        "f'{1234567:,} {1234.5:010,.1f} {65535:_x}'",
        "1,234,567 0,001,234.5 ffff",
    );
    gives(
        "f'{0.256:.1%} {12345.678:.2e} {0.00001:g} {100.0:.3} {1.0:.3}'",
        "25.6% 1.23e+04 1e-05 1e+02 1.0",
    );
    gives("f'{1:+} {1: } {True:3} {True}'", "+1  1   1 True");
    gives(r#"f'{"abc":>5.2}|{"a"!r}|{"é"!a}'"#, r"   ab|'a'|'\xe9'");
    gives("f'{2.5:{3+3}.{2}f}'", "  2.50");
    gives("f'{1+1 = }'", "1+1 = 2");
    gives(r#"f'{1!=2} {"}"}'"#, "True }");
}

#[test]
fn built_in_functions() {
    gives("abs(-2**70)", "1180591620717411303424");
    gives("min(3,1.5,2)", "1.5");
    gives("max('abc')", "c");
    gives("max([1,2])", "2");
    gives("round(2.5)", "2");
    gives("round(2.675,2)", "2.67");
    gives("round(1250,-2)", "1200");
    gives("round(1250.5,ndigits=-2)", "1300.0");
    gives("int(-3.9)", "-3");
    gives("int(' -1_0 ')", "-10");
    gives("int('ff',16)", "255");
    gives("int(1e20)", "100000000000000000000");
    gives("float('1e3')", "1000.0");
    gives("str(1.0)+str(True)", "1.0True");
    gives("bool('')", "False");
    gives("chr(ord('a')+1)", "b");
}

#[test]
fn math_module() {
    gives("math.sqrt(16)", "4.0");
    gives("math.floor(-1.5)", "-2");
    gives("math.ceil(1.2)", "2");
    gives("math.factorial(25)", "15511210043330985984000000");
    gives("math.comb(50,25)", "126410606437752");
    gives("math.perm(5,2)", "20");
    gives("math.gcd(12,18)", "6");
    gives("math.lcm(4,6)", "12");
    gives("math.isqrt(10**40)", "100000000000000000000");
    gives("math.log(8,2)", "3.0");
    gives("math.log2(2**2000)", "2000.0");
    gives("math.hypot(3,4,12)", "13.0");
    gives("math.dist((0,0),(3,4))", "5.0");
    gives("math.fsum([0.1,0.2,0.3])", "0.6");
    gives("math.prod([2,3])", "6");
    gives("math.degrees(math.pi)", "180.0");
    gives("math.sin(math.pi/2)", "1.0");
    gives("math.gamma(5)", "24.0");
    gives("math.modf(2.5)", "(0.5, 2.0)");
    gives("math.frexp(8)[1]", "4");
    gives("math.isclose(1,1.05,rel_tol=0.1)", "True");
    gives("math.pow(2,3)", "8.0");
}

#[test]
fn mistakes_name_their_place_and_cause() {
    fails(Pyscript, "print 1+2//0", "1:9: division by zero");
    fails(Pyscript, "print f'a{1+}'", "1:13: expected a value");
    refused("'a'+1", "cannot apply `+` to a string and an int");
    refused("'a'<1", "cannot compare a string with an int");
    refused("'a'[1]", "index 1 is out of range");
    refused("math.sqrt(-1)", "math domain error");
    refused("int('x')", "cannot read \"x\" as an integer");
    refused("f'{1.5:d}'", "does not suit a float");
    refused("len(1,2)", "`len` takes 1 argument, not 2");
    refused("sqrt(4)", "did you mean `math.sqrt`?");
}

#[test]
fn nothing_outside_the_subset_is_reached() {
    refused("__import__('os')", "there is no function `__import__`");
    refused("open('f')", "there is no function `open`");
    refused("'a'.upper()", "attributes and methods are not part");
    refused("math.__loader__", "not a constant");
    refused("[1]", "lists and tuples are not part");
    refused("lambda:1", "`lambda` is not part");
}

#[test]
fn absurd_sizes_are_refused() {
    for huge in [
        "9**9**9",
        "1<<10**20",
        "math.factorial(10**9)",
        "math.comb(10**9,10**8)",
        "int('9'*10**6)",
    ] {
        refused(huge, "the integer is too large");
    }
    refused("'a'*10**30", "the string is too long");
    refused("f'{1:99999999999999999999999}'", "the string is too long");
    refused("f'{1:.99999f}'", "the precision is too large");
    refused("10.0**400", "too large for a float");
    gives(&"+1".repeat(20_000), "20000");
}
