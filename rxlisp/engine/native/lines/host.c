/* What the search of a file asks of the world: its bytes, and the methods of the Python object that hosts it.
 */
#include "lines/lines.h"

#define LARGEST_READ (1 << 30)

static bool succeeded(PyObject *result)
{
    Py_XDECREF(result);
    return result != NULL;
}

static Index read_descriptor(Job *job, char *target, Index size)
{
    while (PyErr_CheckSignals() == 0) {
        PyThreadState *thread = PyEval_SaveThread();
        Index count = read(job->descriptor, target, (unsigned)size);
        PyEval_RestoreThread(thread); /* it keeps errno */
        if (count >= 0)
            return count;
        if (errno != EINTR) { /* having a file's name tells this from a failure to write */
            PyErr_SetFromErrnoWithFilename(PyExc_OSError, "input");
            break;
        }
    }
    return -1;
}

static Index read_by_call(Job *job, char *target, Index size)
{
    PyObject *chunk = PyObject_CallFunction(job->read, "n", size);
    Index count = chunk ? PyBytes_Size(chunk) : -1;
    if (count > size)
        PyErr_SetString(PyExc_ValueError, "a read gave more than was asked for");
    else if (count > 0)
        memcpy(target, PyBytes_AS_STRING(chunk), count);
    Py_XDECREF(chunk);
    return count > size ? -1 : count;
}

static double begin_waiting(const Job *job)
{
    return job->deadline ? seconds_now() : 0;
}

static void end_waiting(Job *job, double began)
{
    if (job->deadline)
        job->deadline += seconds_now() - began;
}

void drop_input(Job *job, Index size)
{
    Bytes *input = &job->buffers->input;
    char *memory = job->buffers->memory, *kept = input->data + size;
    job->file.base += size;
    input->data = memory + ((uintptr_t)job->file.base - (uintptr_t)memory) % ALIGNMENT;
    memmove(input->data, kept, input->length -= size);
}

static bool make_room_to_read(Job *job, Index size)
{
    Buffers *buffers = job->buffers;
    Index skew = buffers->memory ? buffers->input.data - buffers->memory : 0;
    if (!RESERVE(buffers->memory, buffers->input.capacity, ALIGNMENT + buffers->input.length + size))
        return PyErr_NoMemory(), false;
    buffers->input.data = buffers->memory + skew;
    if (!buffers->input.length)
        drop_input(job, 0);
    return true;
}

bool read_more(Job *job, Index size)
{
    Bytes *input = &job->buffers->input;
    size = LESSER(size, LARGEST_READ);
    if (!make_room_to_read(job, size))
        return false;
    double began = begin_waiting(job);
    char *target = input->data + input->length;
    Index count = (job->read ? read_by_call : read_descriptor)(job, target, size);
    end_waiting(job, began);
    if (count < 0)
        return false;
    input->length += count;
    job->file.has_ended = count == 0;
    return !job->settings.reports_progress ||
           succeeded(PyObject_CallMethod(job->host, "advance", "n", count));
}

bool flush_output(Job *job)
{
    Bytes *output = &job->buffers->output;
    if (!output->length)
        return true;
    double began = begin_waiting(job);
    PyObject *result = PyObject_CallMethod(job->host, "write", "y#", output->data, output->length);
    end_waiting(job, began);
    job->finished_output = output->length = 0;
    return succeeded(result);
}

bool announce_file(Job *job)
{
    Index index = job->unannounced;
    job->unannounced = -1;
    return index < 0 || succeeded(PyObject_CallMethod(job->host, "begin", "n", index));
}

/* The host may print a message, which names the file and comes after the lines before it. */
bool prepare_host(Job *job)
{
    return announce_file(job) && (job->finished_output < job->buffers->output.length || flush_output(job));
}

bool tell_host(Job *job, const char *method)
{
    return prepare_host(job) && succeeded(PyObject_CallMethod(job->host, method, NULL));
}

/* A host's matcher would need the text as a str, and the Python interpreter's patterns have no engine. */
const Pattern *as_pattern(PyObject *object)
{
    const Pattern *pattern = (const Pattern *)object;
    if (pattern_type && PyObject_TypeCheck(object, pattern_type)) {
        HAPPENS_AFTER(&pattern->groups);
        if (pattern->engine.tree && !pattern->engine.calls_host)
            return pattern;
    }
    PyErr_SetString(PyExc_TypeError, "expected a pattern of the native backend that calls no host");
    return NULL;
}
