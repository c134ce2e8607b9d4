/* A plan as plain Python data. */
#include "binding/describe.h"

/* Takes over the reference to `item`, which may be NULL after an error. */
static void append(PyObject **list, PyObject *item)
{
    if (!item || (*list && PyList_Append(*list, item) < 0))
        Py_CLEAR(*list);
    Py_XDECREF(item);
}

static PyObject *edges_of(const CharSet *set)
{
    PyObject *edges = PyList_New(0);
    for (Index i = 0; set && edges && i < set->edge_count; i++)
        append(&edges, PyLong_FromLong(set->edges[i]));
    return edges;
}

static PyObject *instructions_of(const Program *program)
{
    PyObject *names = PyList_New(0);
    for (Index address = ENTRY; names && address < program->length; address++)
        append(&names, PyUnicode_FromString(OPCODE_NAMES[program->code[address].opcode]));
    return names;
}

static PyObject *description_of(const Engine *engine, const Plan *plan, const Prefilter *prefilter,
                                const Automaton *automaton)
{
    const Bounds *bounds = &plan->bounds;
    const Filter *filter = prefilter->filter;
    return Py_BuildValue(
        "{s:N, s:(nn), s:n, s:N, s:N, s:N, s:N, s:y#, s:n, s:I, s:N}", "instructions",
        instructions_of(plan->program), "budget", engine->free_steps, engine->steps_per_character, "shortest",
        bounds->shortest, "anchored", PyBool_FromLong(bounds->latest_start == 0), "reach",
        bounds->reach == UNBOUNDED ? Py_NewRef(Py_None) : PyLong_FromSsize_t(bounds->reach), "not_first",
        edges_of(bounds->not_first), "not_after", edges_of(bounds->not_after), "filter",
        filter ? (const char *)filter->buckets : "", (Py_ssize_t)(filter ? 256 * filter->length : 0), "lead",
        prefilter->lead_length, "classes", automaton->usable ? automaton->class_count : 0, "exact",
        PyBool_FromLong(automaton->exact));
}

PyObject *describe(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    PyObject *stages, *description = NULL;
    int wide;
    Engine engine = {0};
    if (PyArg_ParseTuple(arguments, "Op", &stages, &wide) && engine_load(&engine, stages)) {
        Plan *plan = engine_plan(&engine, wide);
        const Prefilter *prefilter = plan ? prefilter_of(plan, NULL) : NULL;
        const Automaton *automaton = prefilter ? automaton_of(plan) : NULL;
        description = automaton ? description_of(&engine, plan, prefilter, automaton) : PyErr_NoMemory();
    }
    engine_free(&engine);
    return description;
}
