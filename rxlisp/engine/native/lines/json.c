/* A match as a line of JSON, by the fields that grep/json_lines.py lists. */
#include "lines/lines.h"

/* As in grep/json_lines.py, which says what each means. */
typedef enum { NOTHING, STRING, LABEL, LINE, START, END, RECORD } FieldKind;

struct Field {
    const char *before;
    Index before_size, reference;
    int kind;
};

#define LONGEST_ESCAPE 6
#define CHARACTERS_AT_ONCE 4096
#define DEEPEST_RECORD 32

static bool read_fields(Job *job)
{
    PyObject *fields = job->settings.fields, *reference;
    job->field_count = PyTuple_GET_SIZE(fields);
    if (!(job->fields = PyMem_RawCalloc(job->field_count + 1, sizeof(Field))))
        return PyErr_NoMemory(), false;
    for (Index i = 0; i < job->field_count; i++) {
        Field *field = job->fields + i;
        PyObject *item = PyTuple_GET_ITEM(fields, i), *before;
        if (!PyArg_ParseTuple(item, "SiO", &before, &field->kind, &reference) ||
            !read_reference(job->settings.pattern, reference, &field->reference))
            return false;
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
    Bytes *output = &job->buffers->output;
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

static bool print_repr(Job *job, PyObject *number)
{
    PyObject *repr = PyObject_Repr(number);
    Index size;
    const char *digits = repr ? PyUnicode_AsUTF8AndSize(repr, &size) : NULL;
    bool printed = digits && append_bytes(&job->buffers->output, digits, size);
    Py_XDECREF(repr);
    return printed;
}

/* A ValueError leaves the record to the host. No other thread has seen its dicts and lists. */
static bool print_object(Job *job, PyObject *value, int depth)
{
    Bytes *output = &job->buffers->output;
    if (PyUnicode_CheckExact(value)) {
        Text text = {PyUnicode_DATA(value), PyUnicode_GET_LENGTH(value), PyUnicode_KIND(value)};
        return print_string(job, &text, 0, text.end);
    }
    if (value == Py_None)
        return APPEND_LITERAL(output, "null");
    if (PyLong_CheckExact(value)) {
        int overflow;
        long long number = PyLong_AsLongLongAndOverflow(value, &overflow);
        return number >= 0 ? append_number(output, number) : print_repr(job, value);
    }
    if (PyFloat_CheckExact(value) && isfinite(PyFloat_AS_DOUBLE(value)))
        return print_repr(job, value);
    bool is_dict = PyDict_CheckExact(value);
    if (depth > DEEPEST_RECORD || !(is_dict || PyList_CheckExact(value)))
        return invalid("an unusual record");
    bool printed = append_bytes(output, is_dict ? "{" : "[", 1);
    PyObject *key, *item;
    for (Py_ssize_t count = 0, place = 0; printed; count++) {
        if (is_dict ? !PyDict_Next(value, &place, &key, &item) : count == PyList_GET_SIZE(value))
            return append_bytes(output, is_dict ? "}" : "]", 1);
        printed = (!count || APPEND_LITERAL(output, ", ")) &&
                  (!is_dict || (print_object(job, key, depth + 1) && APPEND_LITERAL(output, ": "))) &&
                  print_object(job, is_dict ? item : PyList_GET_ITEM(value, count), depth + 1);
    }
    return false;
}

static bool print_record_by_host(Job *job, const Found *found)
{
    const Index *span = found->registers + SPANS;
    PyObject *line = PyUnicode_Substring(found->string, found->line_start, found->line_end);
    PyObject *json = line ? PyObject_CallMethod(job->host, "record", "nOnn", job->file.number, line,
                                                span[0] - found->line_start, span[1] - found->line_start)
                          : NULL;
    char *data;
    Py_ssize_t size;
    bool printed = json && PyBytes_AsStringAndSize(json, &data, &size) == 0 &&
                   append_bytes(&job->buffers->output, data, size);
    Py_XDECREF(json);
    Py_XDECREF(line);
    return printed;
}

static PyObject *record_in_time(const Job *job, PyObject *match)
{
    if (!job->deadline)
        return PyObject_CallOneArg(job->record_method, match);
    double left = job->deadline - seconds_now();
    PyObject *options = Py_BuildValue("{s:d}", "timeout", GREATER(0.0, left));
    PyObject *record = options ? PyObject_VectorcallDict(job->record_method, &match, 1, options) : NULL;
    Py_XDECREF(options);
    return record;
}

static bool print_record(Job *job, const Found *found)
{
    Bytes *output = &job->buffers->output;
    Index start = output->length;
    Call call;
    call.subject.string = found->string;
    call.pos = 0;
    call.endpos = found->text->end;
    if (!job->record_method && !(job->record_method = attribute((PyObject *)match_type, "record")))
        return false;
    PyObject *match = match_new(job->settings.pattern, &call, found->registers);
    PyObject *record = match ? record_in_time(job, match) : NULL;
    bool printed = record && print_object(job, record, 0) && APPEND_LITERAL(output, "\n");
    Py_XDECREF(record);
    Py_XDECREF(match);
    if (printed || !PyErr_ExceptionMatches(PyExc_ValueError))
        return printed;
    PyErr_Clear();
    output->length = start;
    return prepare_host(job) && print_record_by_host(job, found);
}

static bool print_field(Job *job, const Field *field, const Found *found)
{
    Bytes *output = &job->buffers->output;
    const Index *span = span_of(job->settings.pattern, found->registers, field->reference);
    switch (field->kind) {
    case STRING:
        return span[0] == UNSET ? APPEND_LITERAL(output, "null")
                                : print_string(job, found->text, span[0], span[1]);
    case LABEL:
        return !job->label ||
               append_bytes(output, PyBytes_AS_STRING(job->label), PyBytes_GET_SIZE(job->label));
    case LINE: return append_number(output, job->file.number);
    case START: return append_number(output, span[0] - found->line_start);
    case END: return append_number(output, span[1] - found->line_start);
    case RECORD: return print_record(job, found);
    default: return true;
    }
}

bool print_json(Job *job, const Found *found)
{
    if (!job->fields && !read_fields(job))
        return false;
    for (const Field *field = job->fields; field < job->fields + job->field_count; field++)
        if (!append_bytes(&job->buffers->output, field->before, field->before_size) ||
            !print_field(job, field, found))
            return false;
    return finish_output(job);
}
