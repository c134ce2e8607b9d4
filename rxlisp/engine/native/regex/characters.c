/* The pieces of a regex that stand for one character: escapes, and sets in brackets. */
#include "regex/reader.h"

const CharSet *take_class_escape(Reader *reader)
{
    uint32_t letter = *reader->at, lower = letter | 0x20;
    if (lower != 'd' && lower != 's' && lower != 'w')
        return NULL;
    reader->at++;
    ClassName name = lower == 'd' ? DIGITS : lower == 's' ? SPACES : WORD_CHARACTERS;
    return named_class(&reader->sets, name, is_unicode(reader), letter != lower);
}

static bool is_octal(uint32_t code)
{
    return '0' <= code && code <= '7';
}

/* Outside a set, where other digits are a backreference. */
bool is_octal_escape(const uint32_t *at)
{
    return at[0] == '0' || (is_octal(at[0]) && is_octal(at[1]) && is_octal(at[2]));
}

static uint32_t take_octal(Reader *reader, uint32_t first)
{
    uint32_t code = first - '0';
    for (int more = 0; more < 2 && is_octal(*reader->at); more++)
        code = 8 * code + (take(reader) - '0');
    require(reader, code <= 0377);
    return code;
}

static uint32_t take_hex(Reader *reader, int length)
{
    uint32_t code = 0;
    while (length--) {
        uint32_t digit = take(reader), lower = digit | 0x20;
        require(reader, is_digit(digit) || ('a' <= lower && lower <= 'f'));
        code = 16 * code + (is_digit(digit) ? digit - '0' : lower - 'a' + 10);
    }
    require(reader, code <= LAST_CODE_POINT);
    return code;
}

uint32_t take_escaped_character(Reader *reader)
{
    uint32_t code = take(reader);
    switch (code) {
    case 'a': return '\a';
    case 'b': return '\b';
    case 'f': return '\f';
    case 'n': return '\n';
    case 'r': return '\r';
    case 't': return '\t';
    case 'v': return '\v';
    case 'x': return take_hex(reader, 2);
    case 'u':
    case 'U': require(reader, !reader->binary); return take_hex(reader, code == 'u' ? 4 : 8);
    }
    if (is_octal(code))
        return take_octal(reader, code);
    require(reader, code >= 128 || !Py_ISALNUM(code));
    return code;
}

static bool is_at_range(const Reader *reader)
{
    return reader->at[0] == '-' && reader->at[1] != ']';
}

/* `re` warns of `[[`, and of `--`, `&&`, `~~` and `||` after a set's first member. */
static void take_member(Reader *reader, bool is_first)
{
    uint32_t first = take(reader), last;
    if (first == '\\') {
        const CharSet *set = take_class_escape(reader);
        if (set) {
            require(reader, !is_at_range(reader));
            add_class(&reader->sets, set);
            return;
        }
        first = take_escaped_character(reader);
    } else if (first == *reader->at && !is_first) {
        require(reader, first != '-' && first != '&' && first != '~' && first != '|');
    }
    if (is_at_range(reader)) {
        reader->at++;
        require(reader, *reader->at != '-');
        last = skip(reader, '\\') ? take_escaped_character(reader) : take(reader);
        require(reader, first <= last);
    } else {
        last = first;
    }
    add_range(&reader->sets, first, last, folding_of(reader));
}

const CharSet *take_bracketed_set(Reader *reader)
{
    require(reader, *reader->at != '[');
    bool negated = skip(reader, '^');
    take_member(reader, true);
    while (!skip(reader, ']'))
        take_member(reader, false);
    require(reader, PyErr_CheckSignals() == 0); /* a wide range in any case takes microseconds */
    return take_set(&reader->sets, negated);
}
