/* What Python calls: the search of one open file, and of a run of regular files that are opened here. */
#include "lines/lines.h"

#include <fcntl.h>

#define MOST_BYTES_KEPT (1 << 20)

static bool read_settings(PyObject *tuple, Settings *to)
{
    PyObject *pattern;
    if (!PyArg_ParseTuple(tuple, "OpO!O!nnnndiippppppppp", &pattern, &to->takes_bytes, &PyTuple_Type,
                          &to->odd_starts, &PyTuple_Type, &to->fields, &to->chunk, &to->limit, &to->before,
                          &to->after, &to->timeout, &to->shown, &to->binary_rule, &to->inverts, &to->keeps_cr,
                          &to->numbers, &to->offsets, &to->separates, &to->colors, &to->ends_names_with_nul,
                          &to->is_line_buffered, &to->reports_progress) ||
        !(to->pattern = (Pattern *)as_pattern(pattern)))
        return false;
    if (to->chunk > 0 && to->before >= 0 && to->after >= 0)
        return true;
    PyErr_SetString(PyExc_ValueError, "a size is out of range");
    return false;
}

/* Fresh pages for each call would cost more than searching a small file. */
static void *spare_buffers;

static bool take_buffers(Job *job)
{
    job->buffers = shared_exchange(&spare_buffers, NULL);
    HAPPENS_AFTER(&spare_buffers);
    if (!job->buffers && !(job->buffers = PyMem_RawCalloc(1, sizeof(Buffers))))
        PyErr_NoMemory();
    return job->buffers != NULL;
}

static void put_back(Buffers *buffers)
{
    Index size = buffers->input.capacity + buffers->output.capacity + buffers->without_cr.capacity;
    buffers->output.length = 0;
    HAPPENS_BEFORE(&spare_buffers);
    if (size <= MOST_BYTES_KEPT && shared_set_if_null(&spare_buffers, buffers))
        return;
    PyMem_RawFree(buffers->memory);
    PyMem_RawFree(buffers->output.data);
    PyMem_RawFree(buffers->without_cr.data);
    PyMem_RawFree(buffers);
}

/* Whole lines that were chosen before a timeout or a failure to read are still results. */
static void flush_after_error(Job *job)
{
    PyObject *kind, *error, *traceback;
    PyErr_Fetch(&kind, &error, &traceback);
    job->buffers->output.length = job->finished_output;
    if (announce_file(job))
        flush_output(job);
    PyErr_Restore(kind, error, traceback);
}

static bool finish(Job *job, bool searched)
{
    if (searched)
        searched = flush_output(job);
    else if (PyErr_ExceptionMatches(PyExc_Exception))
        flush_after_error(job);
    put_back(job->buffers);
    PyMem_RawFree(job->fields);
    Py_XDECREF(job->sieve);
    Py_XDECREF(job->record_method);
    HAPPENS_BEFORE(&job->settings.pattern->engine.stages);
    return searched;
}

static PyObject *search_lines(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    Job job = {.unannounced = -1};
    PyObject *settings;
    if (!PyArg_ParseTuple(arguments, "O!OOSp", &PyTuple_Type, &settings, &job.host, &job.read, &job.label,
                          &job.has_printed) ||
        !read_settings(settings, &job.settings) ||
        (PyLong_Check(job.read) && (job.descriptor = PyObject_AsFileDescriptor(job.read)) < 0) ||
        !take_buffers(&job))
        return NULL;
    job.read = PyLong_Check(job.read) ? NULL : job.read;
    job.settings.is_line_buffered = true; /* it may be a stream, and the host knows */
    bool is_declined = false;
    return finish(&job, search_file(&job, &is_declined))
               ? PyLong_FromSsize_t(is_declined ? -1 : job.file.found)
               : NULL;
}

/* -1 leaves the file to the host, which knows what to say. */
static int open_unless_output(const char *path, const struct stat *output)
{
#ifdef _WIN32
    return -1; /* Python knows how to spell its names */
#else
    PyThreadState *thread = PyEval_SaveThread();
    struct stat status;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (descriptor >= 0 && output &&
        (fstat(descriptor, &status) < 0 ||
         (status.st_ino == output->st_ino && status.st_dev == output->st_dev))) {
        close(descriptor);
        descriptor = -1;
    }
    PyEval_RestoreThread(thread);
    return descriptor;
#endif
}

static bool search_path(Job *job, PyObject *path, bool is_named, const struct stat *output, bool *is_declined)
{
    PyObject *name;
    if (!PyUnicode_FSConverter(path, &name))
        return false;
    job->label = is_named ? name : NULL;
    *is_declined = (job->descriptor = open_unless_output(PyBytes_AS_STRING(name), output)) < 0;
    bool searched = *is_declined || search_file(job, is_declined);
    if (job->descriptor >= 0)
        close(job->descriptor);
    Py_DECREF(name);
    return searched;
}

static PyObject *search_files(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    Job job = {.is_regular = true};
    PyObject *settings, *paths;
    Index next;
    int is_named, output;
    struct stat output_status;
    if (!PyArg_ParseTuple(arguments, "O!OO!npip", &PyTuple_Type, &settings, &job.host, &PyTuple_Type, &paths,
                          &next, &is_named, &output, &job.has_printed) ||
        !read_settings(settings, &job.settings) || !take_buffers(&job))
        return NULL;
    bool minds_output = output >= 0 && fstat(output, &output_status) == 0;
    bool searched = true, is_found = false, is_declined = false;
    for (; next >= 0 && next < PyTuple_GET_SIZE(paths) && !(is_found && job.settings.shown == SHOW_NOTHING);
         next++) {
        job.unannounced = next;
        searched = search_path(&job, PyTuple_GET_ITEM(paths, next), is_named,
                               minds_output ? &output_status : NULL, &is_declined);
        if (!searched || is_declined)
            break;
        job.has_printed |= is_found |= job.file.found > 0;
    }
    return finish(&job, searched) ? Py_BuildValue("nN", next, PyBool_FromLong(is_found)) : NULL;
}

PyMethodDef line_functions[] = {
    {"search_lines", search_lines, METH_VARARGS,
     "Searches a file as grep does; gives how many lines it chose, or -1 if the host took the file over."},
    {"search_files", search_files, METH_VARARGS,
     "Searches regular files in turn; gives the index of the first that it left, and whether it chose a "
     "line."},
    {0},
};
