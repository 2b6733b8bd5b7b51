use cydiff_model::Detail;
use cydiff_model::functions::matches_regex;

#[test]
fn patterns_mean_what_they_mean_in_java() {
    for (text, pattern, expected) in [
        ("ab", "a", false),
        ("ab", "a|ab", true),
        ("", "", true),
        ("a\n", "a$", false),
        ("a", "^a$|b", true),
        ("\r", ".", false),
        ("\n", "(?s).", true),
        ("a\n", "(?s:a).", false),
        ("a\nb", "(?m)a$\n^b", true),
        ("é", r"\w", false),
        ("٣", r"\d", false),
        ("٣", r"\p{Nd}", true),
        ("é", r"[^\W]", false),
        ("é", r"\p{Alpha}", false),
        ("é", r"\p{IsLatin}", true),
        ("aB", "(?i)A[a-c]", true),
        ("B", "(?i)[^b]", false),
        ("É", "(?i)é", false),
        ("É", "(?iu)é", true),
        ("AB", "(?:(?i)a)b", false),
        ("a.*", r"a\Q.*\E", true),
        (":", "[[:alpha:]]", true),
        ("b", "[[:alpha:]]", false),
        ("b", "[a-c&&[^b]]", false),
        ("~]-", "[a~~b][]][a-]", true),
        ("<a>", r"\<a\>", true),
        ("AAA\u{1}", r"\0101\x41\u0041\cA", true),
        ("aaa}", "(?<n>a){2,}?}", true),
        ("a b", r"a\b \bb\B?", true),
    ] {
        assert_eq!(matches_regex(text, pattern), Ok(expected), "{text:?} =~ {pattern:?}");
    }
}

#[test]
fn what_cannot_be_matched_is_refused() {
    let refusal = |text: &str, pattern: &str| matches_regex(text, pattern).unwrap_err().detail;
    for pattern in
        ["(", "a)|(b", "[a", "*", "a**", "a{2,1}", "a{,1}", "[b-a]", r"\y", "\\", "(?P<n>a)"]
    {
        assert_eq!(refusal("a", pattern), Detail::InvalidArgumentValue, "{pattern}");
    }
    for pattern in ["a*+a", "(?=a)a", "(?<!b)a", "(?>a)", r"(a)\1", r"\p{InGreek}", "(?x)a", "a$\n"]
    {
        assert_eq!(refusal("a\n", pattern), Detail::UnsupportedFeature, "{pattern}");
    }
    for pattern in
        ["((a{999}){999}){999}", &"(".repeat(1_000), &"[".repeat(1_000), &"a".repeat(100_000)]
    {
        assert_eq!(refusal("a", pattern), Detail::LimitExceeded);
    }
    let long = "a".repeat(1 << 22);
    assert_eq!(refusal(&long, "(.*a){500}"), Detail::LimitExceeded);
    assert_eq!(matches_regex(&long, ".*b"), Ok(false));
}

#[test]
fn the_deepest_pattern_is_matched() {
    let depth = cydiff_model::limits::NESTING;
    let pattern = format!("{}a{}", "(b|c?".repeat(depth), ")*".repeat(depth));
    assert_eq!(matches_regex("a", &pattern), Ok(true));
}
