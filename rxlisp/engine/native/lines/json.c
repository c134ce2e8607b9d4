/* A match as a line of JSON, written from the fields that grep/json_lines.py lists, with no object in between.
 */
#include "lines/lines.h"

/* As in grep/json_lines.py, which says what each means. */
typedef enum { NOTHING, STRING, LABEL, LINE, START, END } FieldKind;

struct Field {
    const char *before;
    Index before_size, reference, inner_fields;
    int kind;
};

#define LONGEST_ESCAPE 6
#define CHARACTERS_AT_ONCE 4096

static bool read_fields(Job *job)
{
    PyObject *fields = job->settings.fields, *reference;
    job->field_count = PyTuple_GET_SIZE(fields);
    if (!(job->fields = PyMem_RawCalloc(job->field_count + 1, sizeof(Field))))
        return PyErr_NoMemory(), false;
    for (Index i = 0; i < job->field_count; i++) {
        Field *field = job->fields + i;
        PyObject *item = PyTuple_GET_ITEM(fields, i), *before;
        if (!PyArg_ParseTuple(item, "SiOn", &before, &field->kind, &reference, &field->inner_fields) ||
            !read_reference(job->settings.pattern, reference, &field->reference))
            return false;
        if (field->inner_fields < 0 || field->inner_fields >= job->field_count - i)
            return invalid("a field holds more than follow it");
        field->before = PyBytes_AS_STRING(before);
        field->before_size = PyBytes_GET_SIZE(before);
    }
    return true;
}

/* Strict parsers refuse lone surrogates, and some readers of lines break at U+0085, U+2028 and U+2029. */
static char *put_unusual(char *target, uint32_t code, bool *is_lossy)
{
    static const char escaped[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
    const char *named = code < 128 ? memchr(escaped, (int)code, sizeof escaped - 1) : NULL;
    if (named) {
        *target++ = '\\';
        *target++ = letters[named - escaped];
    } else if (code < ' ' || code == 0x85 || code == 0x2028 || code == 0x2029) {
        *target++ = '\\';
        *target++ = 'u';
        for (int shift = 12; shift >= 0; shift -= 4)
            *target++ = "0123456789abcdef"[code >> shift & 15];
    } else {
        if (Py_UNICODE_IS_SURROGATE(code)) {
            code = 0xFFFD;
            *is_lossy = true;
        }
        int following = 1 + (code >= 0x800) + (code >= 0x10000);
        *target++ = (char)(0xFF80 >> following | code >> 6 * following);
        while (following--)
            *target++ = (char)(0x80 | (code >> 6 * following & 0x3F));
    }
    return target;
}

ALWAYS_INLINE char *put_characters(char *target, const void *data, Index from, Index to, bool *is_lossy,
                                   int width)
{
    for (; from < to; from++) {
        uint32_t code = read_char(data, width, from);
        if (UNLIKELY(code - ' ' >= 128 - ' ' || code == '"' || code == '\\'))
            target = put_unusual(target, code, is_lossy);
        else
            *target++ = (char)code;
    }
    return target;
}

static bool print_string(Job *job, const Text *text, Index from, Index to)
{
    Bytes *output = &job->buffers.output;
    bool is_lossy = false;
    if (!APPEND_LITERAL(output, "\""))
        return false;
    for (Index next; from < to; from = next) {
        next = LESSER(to, from + CHARACTERS_AT_ONCE);
        if (!make_room(output, LONGEST_ESCAPE * (next - from)))
            return false;
        char *target = output->data + output->length;
        target = FOR_WIDTH(text->width, put_characters, target, text->data, from, next, &is_lossy);
        output->length = target - output->data;
    }
    return APPEND_LITERAL(output, "\"") && (!is_lossy || tell_host(job, "warn_of_replacement"));
}

static bool print_value(Job *job, const Field *field, const Text *text, Index line, const Index *span)
{
    Bytes *output = &job->buffers.output;
    switch (field->kind) {
    case STRING: return print_string(job, text, span[0], span[1]);
    case LABEL: return append_bytes(output, PyBytes_AS_STRING(job->label), PyBytes_GET_SIZE(job->label));
    case LINE: return append_number(output, job->number);
    case START: return append_number(output, span[0] - line);
    case END: return append_number(output, span[1] - line);
    default: return true;
    }
}

bool print_json(Job *job, const Text *text, Index line, const Index *registers)
{
    Bytes *output = &job->buffers.output;
    if (!job->fields && !read_fields(job))
        return false;
    for (const Field *field = job->fields; field < job->fields + job->field_count; field++) {
        const Index *span = span_of(job->settings.pattern, registers, field->reference);
        if (!append_bytes(output, field->before, field->before_size) ||
            !(span[0] == UNSET ? APPEND_LITERAL(output, "null") : print_value(job, field, text, line, span)))
            return false;
        if (span[0] == UNSET)
            field += field->inner_fields;
    }
    return flush_if_large(job);
}
