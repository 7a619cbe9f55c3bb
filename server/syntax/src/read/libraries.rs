//! The operators that well-known libraries export.

use crate::Specifier::{self, Fx, Fy, Xfx, Xfy, Yfx};

/// A priority, a type, and names parted by spaces.
type Row = (u16, Specifier, &'static str);

const CONSTRAINTS: &[Row] = &[
    (740, Yfx, r"#\/"),
    (730, Yfx, r"#\"),
    (720, Yfx, r"#/\"),
    (710, Fy, r"#\"),
    (700, Xfx, r"#> #< #>= #=< #= #\= in"),
];
const FINITE_DOMAINS: &[Row] = &[
    (760, Yfx, "#<==>"),
    (750, Xfy, "#==>"),
    (750, Yfx, "#<=="),
    (700, Xfx, "ins"),
    (450, Xfx, ".."),
];
const SHORT_ARROWS: &[Row] = &[(760, Yfx, "#<=>"), (750, Xfy, "#=>"), (750, Yfx, "#<=")];
const CHR: &[Row] = &[
    (1200, Xfx, "@"),
    (1190, Xfx, "pragma"),
    (1180, Xfx, "==> <=>"),
    (1150, Fx, "chr_constraint chr_declaration chr_preprocessor chr_type"),
    (1150, Fx, "constraints handler rules ?"),
    (1130, Xfx, "--->"),
    (1100, Xfx, r"\"),
    (500, Yfx, "#"),
];
const RDF: &[Row] = &[(1150, Fx, "rdf_meta")];
const SICSTUS: &[Row] = &[(1150, Fx, "block mode"), (900, Fy, "spy nospy")];
const XSB: &[Row] = &[
    (1100, Fy, "index ti"),
    (1100, Fx, "mode thread_shared"),
    (1050, Fy, "import"),
    (1050, Fx, "export"),
    (1045, Xfx, "as"),
    (1040, Xfx, "from"),
    (900, Fy, "tnot not"),
];
const IF_PROLOG: &[Row] =
    &[(1150, Fx, "meta export"), (900, Xfx, "=>"), (900, Fy, "not"), (100, Xfx, "@")];

/// The operators of `library(path)`. `clpz`, `atts` and `lambda` are Scryer's and Trealla's.
pub(super) fn operators(path: &str) -> impl Iterator<Item = (u16, Specifier, &'static str)> {
    let tables: &[&[Row]] = match path.strip_prefix("clp/").unwrap_or(path) {
        "atts" => &[&[(1199, Fx, "attribute")]],
        "bounds" => &[CONSTRAINTS, SHORT_ARROWS, &[(550, Xfx, "..")]],
        "chr" => &[CHR],
        "clpb" => &[&[(300, Fy, "~"), (500, Yfx, "#")]],
        "clpfd" => &[CONSTRAINTS, FINITE_DOMAINS, &[(700, Xfx, "in_set")]],
        "clpz" => &[CONSTRAINTS, FINITE_DOMAINS, &[(150, Fx, "#")]],
        "coinduction" => &[&[(1150, Fx, "coinductive")]],
        "dialect/ifprolog" => &[IF_PROLOG],
        "dialect/sicstus" => &[SICSTUS],
        "dialect/sicstus/block" => &[&[(1150, Fx, "block")]],
        "dialect/sicstus4" => &[SICSTUS, &[(1100, Xfy, "do")]],
        "dialect/xsb" => &[XSB],
        "http/html_write" | "http/http_server" => &[&[(1150, Fx, "html_meta")]],
        "http/json_convert" => &[&[(1150, Fx, "json_object")]],
        "lambda" => &[&[(201, Xfx, r"+\")]],
        "persistency" => &[&[(1150, Fx, "persistent")]],
        "record" => &[&[(1150, Fx, "record")]],
        "rewrite_term" => &[&[(1200, Xfx, "::=")]],
        "semweb/rdf11" => &[RDF, &[(650, Xfx, "^^"), (110, Xfx, "@")]],
        "semweb/rdf_db" | "semweb/rdf_prefixes" => &[RDF],
        "tables" | "wfs" => &[&[(900, Fy, "tnot")]],
        "xpath" => &[&[(400, Fx, "/ //"), (200, Fy, "@")]],
        _ => &[],
    };
    tables.iter().copied().flatten().flat_map(|&(priority, specifier, names)| {
        names.split(' ').map(move |name| (priority, specifier, name))
    })
}
