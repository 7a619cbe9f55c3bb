// The tokens that a regular expression cannot describe: the full stop, quotes, comments, and the
// empty tokens that end a half-typed clause.

#include "tree_sitter/alloc.h"
#include "tree_sitter/parser.h"

#include <string.h>

// In the order of `externals` in grammar.js.
enum Token {
    FULL_STOP,
    MISSING_FULL_STOP,
    MISSING_BRACKET,
    QUOTED_ATOM,
    STRING,
    BACK_QUOTED,
    QUASI_QUOTATION,
    UNCLOSED_QUOTE,
    COMMENT,
    BLOCK_COMMENT,
    UNCLOSED_COMMENT,
    INVALID_CHARACTER,
    PINNED_ANSWER,
    GOAL_MARK,
    TILE_MARK,
    EQUIV_MARK,
    CLAIM_MARK,
    TILE_NAME,
    ANNOTATION_TEXT,
    AFTER_OPERAND,
};

enum {
    // How far past its first line a quote may close. `QUOTE_REACH` in the Rust binding repeats it.
    MAX_QUOTE_BYTES = 32 * 1024,
    // If a quote is unclosed, each escaped quote after it starts a search of its own.
    MAX_LINES_WITH_ESCAPED_QUOTES = 256,
    // Likewise for each `{|` after an unclosed quasi-quotation.
    MAX_INNER_OPENERS = 16,
    // How much of a line is read to tell whether a clause starts there.
    MAX_HEAD_LENGTH = 256,
};

typedef struct {
    // Between `%?-` and the end of its goal.
    bool in_goal;
    // The clause has ended, and its open brackets are being closed.
    bool closing;
} Scanner;

// What a comment's first characters make it.
typedef enum { PLAIN, GOAL, PINNED, TILE, EQUIV, OTHER_TAG, INDENTED } CommentKind;

static bool is_newline(int32_t c) { return c == '\n' || c == '\r'; }

static bool is_layout(int32_t c) {
    if (c < 0x80) return c == ' ' || (c >= '\t' && c <= '\r');
    return c == 0x85 || c == 0xa0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200a) || c == 0x2028 ||
           c == 0x2029 || c == 0x202f || c == 0x205f || c == 0x3000 || c == 0xfeff;
}

static bool is_blank(int32_t c) { return is_layout(c) && !is_newline(c); }

static bool is_lower(int32_t c) { return c >= 'a' && c <= 'z'; }

static bool is_octal(int32_t c) { return c >= '0' && c <= '7'; }

static bool is_hex(int32_t c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}

static bool is_alphanumeric(int32_t c) {
    return is_lower(c) || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

static unsigned utf8_length(int32_t c) { return 1 + (c >= 0x80) + (c >= 0x800) + (c >= 0x10000); }

static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static void skip(TSLexer *lexer) { lexer->advance(lexer, true); }

static bool at_end(TSLexer *lexer) { return lexer->lookahead == 0 && lexer->eof(lexer); }

static bool at_line_end(TSLexer *lexer) { return is_newline(lexer->lookahead) || at_end(lexer); }

static bool at_word_end(TSLexer *lexer) { return is_layout(lexer->lookahead) || at_end(lexer); }

// Advances as far as the text matches, and tells whether all of it did.
static bool consume(TSLexer *lexer, const char *text) {
    for (; *text && lexer->lookahead == *text; text++) advance(lexer);
    return !*text;
}

// Yields a token that ends at the last mark.
static bool yield(TSLexer *lexer, enum Token token) {
    lexer->result_symbol = token;
    return true;
}

static bool yield_here(TSLexer *lexer, enum Token token) {
    lexer->mark_end(lexer);
    return yield(lexer, token);
}

static bool yield_line(TSLexer *lexer, enum Token token) {
    while (!at_line_end(lexer)) advance(lexer);
    return yield_here(lexer, token);
}

// Ends the clause or goal at the mark: closes one bracket, or else supplies the full stop.
static bool cut_short(Scanner *scanner, TSLexer *lexer, const bool *valid) {
    if (valid[MISSING_BRACKET]) {
        scanner->closing = true;
        return yield(lexer, MISSING_BRACKET);
    }
    *scanner = (Scanner){0};
    return valid[MISSING_FULL_STOP] && yield(lexer, MISSING_FULL_STOP);
}

static bool scan_full_stop(Scanner *scanner, TSLexer *lexer, const bool *valid) {
    advance(lexer);
    // A byte-order mark is layout only between tokens.
    if (lexer->lookahead == 0xfeff) return false;
    if (!at_word_end(lexer) && lexer->lookahead != '%') return false;
    if (valid[MISSING_BRACKET]) return cut_short(scanner, lexer, valid);
    *scanner = (Scanner){0};
    return yield_here(lexer, FULL_STOP);
}

// Whether this line, which is not indented, looks like the start of a clause. A rule always does,
// a fact only where the text before it cannot go on.
static bool starts_clause(TSLexer *lexer, const bool *valid) {
    if (lexer->lookahead == '?') return consume(lexer, "?-");
    if (!is_lower(lexer->lookahead)) return false;
    int budget = MAX_HEAD_LENGTH;
    while (is_alphanumeric(lexer->lookahead) && budget-- > 0) advance(lexer);
    for (int depth = 0; (depth > 0 || lexer->lookahead == '(') && budget-- > 0; advance(lexer)) {
        if (at_line_end(lexer)) return valid[AFTER_OPERAND];
        depth += (lexer->lookahead == '(') - (lexer->lookahead == ')');
    }
    while (is_blank(lexer->lookahead) && budget-- > 0) advance(lexer);
    if (lexer->lookahead == ':') return consume(lexer, ":-");
    if (lexer->lookahead == '-') return consume(lexer, "-->");
    if (lexer->lookahead == '.') return valid[AFTER_OPERAND] || valid[MISSING_BRACKET];
    return valid[AFTER_OPERAND] && at_line_end(lexer);
}

// Advances over what follows a backslash on its line, and gives the length in bytes.
static unsigned consume_escape(TSLexer *lexer) {
    if (at_line_end(lexer)) return 0;
    int32_t first = lexer->lookahead;
    unsigned length = utf8_length(first);
    advance(lexer);
    if (first != 'x' && !is_octal(first)) return length;
    bool (*is_digit)(int32_t) = first == 'x' ? is_hex : is_octal;
    for (; is_digit(lexer->lookahead); length++) advance(lexer);
    return length + consume(lexer, "\\");
}

// Looks for the end of a quote on later lines. What it finds may be the start of another quote:
// then a word follows it, or it stands as an argument below a line that ended like a goal.
static bool closes_later(TSLexer *lexer, int32_t quote, bool line_ended_goal) {
    unsigned bytes = 0, lines_with_quotes = 0;
    bool line_has_quote = false;
    int32_t previous = 0;
    while (!at_end(lexer) && bytes < MAX_QUOTE_BYTES &&
           lines_with_quotes < MAX_LINES_WITH_ESCAPED_QUOTES) {
        int32_t c = lexer->lookahead;
        bytes += utf8_length(c);
        advance(lexer);
        if (c == '\\') {
            line_has_quote |= lexer->lookahead == quote;
            bytes += consume_escape(lexer);
        } else if (c == quote && lexer->lookahead == quote) {
            bytes++;
            advance(lexer);
        } else if (c == quote) {
            bool is_argument = previous == '(' || previous == '[' || previous == ',';
            return !is_alphanumeric(lexer->lookahead) && !(is_argument && line_ended_goal);
        } else if (is_newline(c)) {
            lines_with_quotes += line_has_quote;
            line_has_quote = false;
        }
        if (!is_blank(c)) previous = c;
    }
    return false;
}

// An unclosed quote takes only the rest of its line.
static bool scan_quote(const Scanner *scanner, TSLexer *lexer, enum Token token) {
    int32_t quote = lexer->lookahead, last = 0, before_last = 0;
    advance(lexer);
    while (!at_line_end(lexer)) {
        int32_t c = lexer->lookahead;
        advance(lexer);
        if (c == '\\') {
            consume_escape(lexer);
        } else if (c == quote) {
            if (lexer->lookahead != quote) return yield_here(lexer, token);
            advance(lexer);
        }
        if (!is_blank(c)) before_last = last, last = c;
    }
    lexer->mark_end(lexer);
    bool ended_goal = before_last == ')' && (last == '.' || last == ',');
    bool closes = !scanner->in_goal && closes_later(lexer, quote, ended_goal);
    return closes ? yield_here(lexer, token) : yield(lexer, UNCLOSED_QUOTE);
}

// `{|Syntax||Text|}`. An unclosed one takes only its `{|`.
static bool scan_quasi_quotation(const Scanner *scanner, TSLexer *lexer) {
    if (!consume(lexer, "{|") || lexer->lookahead == '}') return false;
    lexer->mark_end(lexer);
    bool in_text = false;
    unsigned bytes = 0, openers = 0;
    while (bytes < MAX_QUOTE_BYTES && openers < MAX_INNER_OPENERS &&
           !(scanner->in_goal ? at_line_end(lexer) : at_end(lexer))) {
        int32_t c = lexer->lookahead;
        bytes += utf8_length(c);
        advance(lexer);
        openers += c == '{' && lexer->lookahead == '|';
        if (c != '|' || !consume(lexer, in_text ? "}" : "|")) continue;
        if (in_text) return yield_here(lexer, QUASI_QUOTATION);
        in_text = true;
    }
    return yield(lexer, UNCLOSED_QUOTE);
}

// Block comments nest, as in SWI-Prolog.
static bool scan_block_comment(const Scanner *scanner, TSLexer *lexer) {
    if (!consume(lexer, "/*")) return false;
    int32_t previous = 0;
    for (unsigned depth = 1; depth > 0; advance(lexer)) {
        if (scanner->in_goal ? at_line_end(lexer) : at_end(lexer)) {
            return yield_here(lexer, UNCLOSED_COMMENT);
        }
        if (previous == '/' && lexer->lookahead == '*') depth++;
        if (previous == '*' && lexer->lookahead == '/') depth--;
        previous = lexer->lookahead;
    }
    return yield_here(lexer, BLOCK_COMMENT);
}

// Reads on from just after a comment's `%`.
static CommentKind classify_comment(TSLexer *lexer) {
    if (lexer->lookahead == '?') {
        // `%?------` is a ruler.
        return consume(lexer, "?-") && lexer->lookahead != '-' ? GOAL : PLAIN;
    }
    if (lexer->lookahead == '@') return PINNED;
    unsigned indent = 0;
    for (; is_blank(lexer->lookahead); advance(lexer)) indent += lexer->lookahead == '\t' ? 2 : 1;
    if (!consume(lexer, "@")) return indent > 1 ? INDENTED : PLAIN;
    CommentKind kind = lexer->lookahead == 't' ? TILE : EQUIV;
    return consume(lexer, kind == TILE ? "tile" : "equiv") && at_word_end(lexer) ? kind : OTHER_TAG;
}

static bool scan_comment(Scanner *scanner, TSLexer *lexer, bool claim_may_follow) {
    advance(lexer);
    switch (classify_comment(lexer)) {
    case GOAL:
        scanner->in_goal = true;
        return yield_here(lexer, GOAL_MARK);
    case PINNED:
        return yield_line(lexer, PINNED_ANSWER);
    case TILE:
        return yield_here(lexer, TILE_MARK);
    case EQUIV:
        return yield_here(lexer, EQUIV_MARK);
    case INDENTED:
        if (claim_may_follow && is_lower(lexer->lookahead)) {
            lexer->mark_end(lexer);
            while (is_lower(lexer->lookahead)) advance(lexer);
            if (consume(lexer, ":") && lexer->lookahead != '-') return yield(lexer, CLAIM_MARK);
        }
        return yield_line(lexer, COMMENT);
    default:
        return yield_line(lexer, COMMENT);
    }
}

// At the end of a line of a commented goal, which goes on only over a plain comment on the next.
static bool scan_goal_line_break(Scanner *scanner, TSLexer *lexer, const bool *valid) {
    if (lexer->lookahead == '\r') skip(lexer);
    if (lexer->lookahead == '\n') skip(lexer);
    while (is_blank(lexer->lookahead)) skip(lexer);
    if (!consume(lexer, "%")) return cut_short(scanner, lexer, valid);
    CommentKind kind = classify_comment(lexer);
    if (kind != PLAIN && kind != INDENTED) return cut_short(scanner, lexer, valid);
    return yield_here(lexer, COMMENT);
}

static bool scan(Scanner *scanner, TSLexer *lexer, const bool *valid) {
    // The empty tokens stand directly after the last token, not after the layout.
    lexer->mark_end(lexer);
    if (scanner->closing && valid[MISSING_BRACKET]) return yield(lexer, MISSING_BRACKET);

    while (is_blank(lexer->lookahead)) skip(lexer);
    if (!at_line_end(lexer) && valid[TILE_NAME]) {
        while (!at_word_end(lexer)) advance(lexer);
        return yield_here(lexer, TILE_NAME);
    }
    if (!at_line_end(lexer) && valid[ANNOTATION_TEXT]) return yield_line(lexer, ANNOTATION_TEXT);
    if (at_line_end(lexer) && scanner->in_goal) return scan_goal_line_break(scanner, lexer, valid);

    unsigned line_breaks = 0;
    int32_t previous = 0;
    for (; is_layout(lexer->lookahead); skip(lexer)) {
        line_breaks += lexer->lookahead == '\r' || (lexer->lookahead == '\n' && previous != '\r');
        previous = lexer->lookahead;
    }
    if (lexer->lookahead == '.') return scan_full_stop(scanner, lexer, valid);
    if (scanner->closing || at_end(lexer)) return cut_short(scanner, lexer, valid);

    switch (lexer->lookahead) {
    case '\'':
        return scan_quote(scanner, lexer, QUOTED_ATOM);
    case '"':
        return scan_quote(scanner, lexer, STRING);
    case '`':
        return scan_quote(scanner, lexer, BACK_QUOTED);
    case '{':
        return scan_quasi_quotation(scanner, lexer);
    case '/':
        return scan_block_comment(scanner, lexer);
    case '%':
        if (scanner->in_goal) return yield_line(lexer, COMMENT);
        return scan_comment(scanner, lexer, valid[CLAIM_MARK] && line_breaks == 1);
    }
    // The generated lexer matches neither NUL nor a byte that is not UTF-8.
    if (lexer->lookahead <= 0) {
        advance(lexer);
        return yield_here(lexer, INVALID_CHARACTER);
    }
    bool in_clause = valid[MISSING_FULL_STOP] || valid[MISSING_BRACKET];
    return in_clause && is_newline(previous) && starts_clause(lexer, valid) &&
           cut_short(scanner, lexer, valid);
}

void *tree_sitter_tilelp_external_scanner_create(void) { return ts_calloc(1, sizeof(Scanner)); }

void tree_sitter_tilelp_external_scanner_destroy(void *payload) { ts_free(payload); }

unsigned tree_sitter_tilelp_external_scanner_serialize(void *payload, char *buffer) {
    memcpy(buffer, payload, sizeof(Scanner));
    return sizeof(Scanner);
}

void tree_sitter_tilelp_external_scanner_deserialize(void *payload, const char *buffer,
                                                     unsigned length) {
    *(Scanner *)payload = (Scanner){0};
    if (length == sizeof(Scanner)) memcpy(payload, buffer, length);
}

bool tree_sitter_tilelp_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
    return scan(payload, lexer, valid);
}
