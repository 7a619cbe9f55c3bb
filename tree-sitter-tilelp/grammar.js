/**
 * @file Prolog, in SWI-Prolog's dialect, with goals and tile annotations in comments.
 * @license MIT
 *
 * Programs declare their own operators, so a term is a flat run of operands and operator tokens,
 * which a reader groups later. Every text has a tree: a mistake is a node of its own, and
 * tree-sitter's error recovery is never needed.
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

const DIGITS = /[0-9]+/;
const EXPONENT = /[eE][+-]?[0-9]+/;
const ESCAPE = /\\(x[0-9a-fA-F]+\\?|[0-7]+\\?|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[^\r\n])/;

// The same characters as `is_layout` in src/scanner.c.
const LAYOUT = String.raw`[\p{White_Space}\ufeff]`;

// Curly quotes are left out, so that they can be reported.
const SYMBOL = String.raw`[-+*/\\^<>=~:.?@#$&[[\p{S}\p{P}]--[\x00-\x7f\u2018-\u201f\ufffd]]]`;

export default grammar({
  name: "tilelp",

  // In the order of `enum Token` in src/scanner.c.
  externals: ($) => [
    $.full_stop,
    $.missing_full_stop,
    $.missing_bracket,
    $.quoted_atom,
    $.string,
    $.back_quoted,
    $.quasi_quotation,
    $.unclosed_quote,
    $.comment,
    $.block_comment,
    $.unclosed_comment,
    $.invalid_character,
    $.pinned_answer,
    "%?-",
    $.tile_mark,
    $.equiv_mark,
    $._claim_mark,
    $.tile_name,
    $.annotation_text,
    $._after_operand,
  ],

  extras: ($) => [new RustRegex(LAYOUT), $.comment, $.block_comment],

  inline: ($) => [$._aside, $._part, $._element, $._operand, $._name, $._mistake, $._end],

  rules: {
    source_file: ($) =>
      seq(optional($.shebang), repeat(choice($.clause, $.directive, $.query, $._aside))),

    shebang: (_) => token.immediate(prec(1, /#![^\r\n]*/)),

    clause: ($) =>
      choice(
        seq(field("head", $.head), $._end),
        seq(
          optional(field("head", $.head)),
          field("neck", $.neck),
          optional(field("body", $.body)),
          $._end,
        ),
        $.full_stop,
      ),

    directive: ($) => prec(1, seq(":-", optional(field("body", $.body)), $._end)),

    query: ($) => seq("?-", optional(field("body", $.body)), $._end),

    head: ($) => seq($._part, repeat($._element)),

    neck: (_) => choice(":-", "-->", "=>"),

    body: ($) => repeat1($._element),

    _end: ($) => choice($.full_stop, $.missing_full_stop),

    // Terms

    _element: ($) => choice($._part, $._aside),

    _part: ($) =>
      choice(
        // A comma joins its operand, which halves the hidden nodes of a list of arguments.
        prec(1, seq($._operand, ",")),
        // `_after_operand` is never scanned: it tells the scanner that the term could end here.
        seq($._operand, optional($._after_operand)),
        $.operator,
        ",",
        "|",
        $._mistake,
      ),

    _operand: ($) =>
      choice(
        $.atom,
        $.quoted_atom,
        $.variable,
        $.integer,
        $.float,
        $.rational,
        $.character_code,
        $.string,
        $.back_quoted,
        $.quasi_quotation,
        $.cut,
        $.compound,
        $.parenthesized,
        $.list,
        $.curly,
        $.unclosed_quote,
      ),

    compound: ($) =>
      seq(field("functor", $._name), token.immediate("("), closedBy($, ")")),

    _name: ($) => choice($.atom, $.quoted_atom),

    parenthesized: ($) => seq("(", closedBy($, ")")),

    list: ($) => seq("[", closedBy($, "]")),

    curly: ($) => seq("{", closedBy($, "}")),

    atom: (_) => new RustRegex(String.raw`[\p{XID_Start}--\p{Uppercase}]\p{XID_Continue}*`),

    variable: (_) => new RustRegex(String.raw`[_[\p{XID_Start}&&\p{Uppercase}]]\p{XID_Continue}*`),

    operator: (_) => token(choice(";", new RustRegex(`${SYMBOL}+`))),

    cut: (_) => "!",

    integer: (_) =>
      token(
        choice(
          /[0-9]+((_[ \t\r\n]*| )[0-9]+)*/,
          /0b[01]+([_ ][01]+)*/,
          /0o[0-7]+([_ ][0-7]+)*/,
          /0x[0-9a-fA-F]+(_[0-9a-fA-F]+)*/,
          /0*([2-9]|[12][0-9]|3[0-6])'[0-9a-zA-Z]+(_[0-9a-zA-Z]+)*/,
        ),
      ),

    float: (_) =>
      token(
        choice(
          seq(DIGITS, ".", DIGITS, optional(choice(EXPONENT, "Inf", "NaN"))),
          seq(DIGITS, EXPONENT),
        ),
      ),

    rational: (_) => token(seq(DIGITS, "r", DIGITS)),

    character_code: (_) => token(seq("0'", choice(/[^\\\r\n]/, "''", ESCAPE))),

    // Comments that mean something

    _aside: ($) =>
      choice($.commented_goal, $.pinned_answer, $.tile_annotation, $.equiv_annotation),

    commented_goal: ($) =>
      seq(
        "%?-",
        optional(field("body", $.body)),
        choice(
          seq($.full_stop, optional(alias($.annotation_text, $.comment))),
          $.missing_full_stop,
        ),
      ),

    tile_annotation: ($) =>
      seq(
        $.tile_mark,
        optional(seq(field("name", $.tile_name), optional(alias($.annotation_text, $.comment)))),
        repeat(field("claim", $.claim)),
      ),

    claim: ($) =>
      seq(
        $._claim_mark,
        field("border", $.border),
        ":",
        optional(field("value", $.annotation_text)),
      ),

    border: (_) => /[a-z]+/,

    equiv_annotation: ($) => seq($.equiv_mark, optional(field("claim", $.annotation_text))),

    // Mistakes

    _mistake: ($) => choice($.stray_bracket, $.invalid_character, $.unclosed_comment),

    stray_bracket: (_) => /[)\]}]/,

    // Last, so that it loses to every other token of one character.
    invalid_character: (_) => new RustRegex(`[^${LAYOUT}]`),
  },
});

/**
 * What follows an opening bracket. The end of the clause closes it too.
 *
 * @param {GrammarSymbols<string>} $
 * @param {string} bracket
 * @returns {SeqRule}
 */
function closedBy($, bracket) {
  return seq(repeat($._element), choice(bracket, $.missing_bracket));
}
