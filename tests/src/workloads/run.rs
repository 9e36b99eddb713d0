//! Programs for `adjudge run`: long ones, and ones that never end.

/// The example `map` of `calculus`, on the numbers below `cells`. One change inserts -7 in the middle.
pub fn map_with_insertion(calculus: &str, cells: usize) -> String {
    let (definitions, program) = super::definitions_and_program(&format!("{calculus}/programs/map"));
    let items: Vec<_> = (0..cells).map(|item| item.to_string()).collect();
    let (items, middle, next) = (items.join(", "), cells / 2, cells / 2 + 1);
    let change = format!("change {{@xs_{middle} -> -7 :: @new, @new -> {middle} :: @xs_{next}}}");
    format!("{definitions}\nrun squares:\n  {{@xs -> [{items}]}},\n{program}\n  {change}\n")
}

/// Programs that never end: what each does, its file, and a part of the message that stops it.
pub fn endless_programs() -> Vec<(&'static str, String, &'static str)> {
    let aml = |body: &str| format!("calculus aml run r: {{}}, apply_s(fun_s f(x) is {body}, 3)");
    let sail = |body: &str| format!("calculus sail run r: {{}}, let rec f x = {body} in f 3");
    let adapton = |body: &str| format!("calculus adapton run r: {{}}, (fix f. fn x => {body}) 3");
    let ifl = |function: &str, argument: &str| {
        format!("calculus ifl run r: {{@a -> 1}}, ms_app(ms_fun {function}, {argument})")
    };
    let wide = ["x"; 500].join(", ");
    vec![
        ("AML loop", aml("apply_s(f, x)"), "round 0 is out of fuel"),
        ("SAIL loop", sail("f x"), "round 0"),
        ("AML recursion", aml("1 + apply_s(f, x)"), "round 0"),
        ("AML squaring", aml("apply_s(f, x * x)"), "an integer has more than"),
        ("SAIL squaring", sail("f (x * x)"), "an integer has more than"),
        ("SAIL growing integers", sail("let _ = mod x in f (x + x)"), "too many calls"),
        ("AML doubling pairs", aml("memo_s apply_s(f, (x, x))"), "too many calls"),
        ("IFL recursion", ifl("f(?x) is return ms_app(f, ?x)", "?@a"), "round 0"),
        (
            "IFL squaring",
            ifl("f(!x) is return let y = x * x in ms_app(f, !y)", "!3"),
            "an integer has more than",
        ),
        (
            "SAIL wide cells",
            sail(&format!("let _ = mod ({wide}) in f (x + 1)")),
            "the terms take too much memory",
        ),
        ("Adapton loop", adapton("f x"), "round 0"),
        ("Adapton squaring", adapton("force_inner (thunk (f (x * x)))"), "an integer has more than"),
    ]
}
