/* The text that sub and expand make. It is written into one buffer, with no object for each piece. */
#include "binding/objects.h"

static void copy_characters(void *target, int target_width, const void *source, int source_width, Index count)
{
    if (target_width == source_width) {
        memcpy(target, source, count * target_width);
        return;
    }
    /* Last first, so that a buffer can be widened in place. */
    for (Index i = count - 1; i >= 0; i--) {
        uint32_t code = read_char(source, source_width, i);
        uint16_t half = (uint16_t)code;
        if (target_width == 1)
            ((uint8_t *)target)[i] = (uint8_t)code;
        else if (target_width == 2)
            memcpy((char *)target + 2 * i, &half, 2);
        else
            memcpy((char *)target + 4 * i, &code, 4);
    }
}

/* In stretches, the last first, with a chance to stop after each. */
static bool copy_paced(Pace *pace, char *target, int target_width, const char *source, int source_width,
                       Index count)
{
    while (count > 0) {
        Index stretch = LESSER(count, WORK_BETWEEN_CHECKS);
        count -= stretch;
        copy_characters(target + count * target_width, target_width, source + count * source_width,
                        source_width, stretch);
        if (!keep_pace(pace, stretch))
            return false;
    }
    return true;
}

bool write_text(Output *output, const Text *text, Index start, Index end)
{
    end = LESSER(end, text->end); /* a buffer may have shrunk since it was matched */
    if (start < 0 || end <= start)
        return true;
    int width = GREATER(output->width, text->width);
    if (!RESERVE(output->data, output->capacity, (output->length + end - start) * width)) {
        PyErr_NoMemory();
        return false;
    }
    if (width != output->width &&
        !copy_paced(output->pace, output->data, width, output->data, output->width, output->length))
        return false;
    char *target = output->data + output->length * width;
    const char *source = (const char *)text->data + start * text->width;
    output->width = width;
    output->length += end - start;
    return copy_paced(output->pace, target, width, source, text->width, end - start);
}

bool write_object(Output *output, PyObject *piece)
{
    if (output->binary ? !PyObject_CheckBuffer(piece) : !PyUnicode_Check(piece)) {
        PyErr_Format(PyExc_TypeError, "expected %s, %.80s found",
                     output->binary ? "a bytes-like object" : "str instance", Py_TYPE(piece)->tp_name);
        return false;
    }
    Subject subject;
    if (!subject_open(&subject, piece))
        return false;
    bool written = write_text(output, &subject.text, 0, subject.text.end);
    subject_close(&subject);
    return written;
}

/* Every bit that is set in some character. */
ALWAYS_INLINE uint32_t bits_of(const char *data, Index start, Index end, int width)
{
    uint64_t lanes = 0, word;
    for (; start + 8 <= end; start += 8 / width) {
        memcpy(&word, data + start * width, sizeof word);
        lanes |= word;
    }
    for (int shift = 32; shift >= 8 * width; shift /= 2)
        lanes = (lanes | lanes >> shift) & (((uint64_t)1 << shift) - 1);
    for (; start < end; start++)
        lanes |= read_char(data, width, start);
    return (uint32_t)lanes;
}

/* An unfilled str of the narrowest kind that holds the output, as Python requires. */
static PyObject *str_to_fit(const Output *output)
{
    uint32_t bits = 0;
    for (Index start = 0; start < output->length; start += WORK_BETWEEN_CHECKS) {
        Index end = LESSER(output->length, start + WORK_BETWEEN_CHECKS);
        bits |= FOR_WIDTH(output->width, bits_of, output->data, start, end);
        if (!keep_pace(output->pace, end - start))
            return NULL;
    }
    return PyUnicode_New(output->length, LESSER(bits, 0x10FFFF));
}

PyObject *output_text(const Output *output)
{
    bool binary = output->binary;
    if (output->length <= WORK_BETWEEN_CHECKS)
        return binary ? PyBytes_FromStringAndSize(output->data, output->length)
                      : PyUnicode_FromKindAndData(output->width, output->data, output->length);
    /* Python's own functions would copy a long text with no chance to stop. */
    PyObject *text = binary ? PyBytes_FromStringAndSize(NULL, output->length) : str_to_fit(output);
    if (text && !copy_paced(output->pace, binary ? PyBytes_AS_STRING(text) : PyUnicode_DATA(text),
                            binary ? 1 : PyUnicode_KIND(text), output->data, output->width, output->length))
        Py_CLEAR(text);
    return text;
}
