#include "plan/plan.h"

static bool read_set_attribute(PyObject *owner, const char *name, PyObject *keep, const CharSet **set)
{
    PyObject *chars = attribute(owner, name);
    *set = chars ? read_set(chars, keep) : NULL;
    Py_XDECREF(chars);
    return *set != NULL;
}

static bool read_filter(PyObject *prefilter, const char *name, Filter *filter)
{
    PyObject *source = attribute(prefilter, name);
    PyObject *table = source ? attribute(source, "table") : NULL;
    Index length = table && PyBytes_Check(table) ? PyBytes_GET_SIZE(table) / 256 : 0, count = 0;
    uint32_t *offsets = table ? read_numbers_attribute(source, "offsets", length - 1, &count) : NULL;
    bool read =
        offsets && ((length <= FILTER_LENGTH && count && count <= FILTER_PROBES) || invalid("a bad filter"));
    if (read) {
        filter->length = (int)length;
        filter->probe_count = (int)count;
        memcpy(filter->buckets, PyBytes_AS_STRING(table), 256 * length);
        for (Index i = 0; i < count; i++)
            filter->probes[i].offset = offsets[i];
        filter_finish(filter);
    }
    PyMem_RawFree(offsets);
    Py_XDECREF(table);
    Py_XDECREF(source);
    return read;
}

static bool read_prefilter(Plan *plan, PyObject *prefilter, PyObject *lead, PyObject *keep)
{
    plan->has_filter = true;
    for (Index i = 0; i < plan->lead_length; i++) {
        PyObject *chars, *most;
        if (!PyArg_UnpackTuple(PyTuple_GET_ITEM(lead, i), "lead", 2, 2, &chars, &most) ||
            !(plan->lead[i].chars = read_set(chars, keep)) ||
            !read_number(most, 0, UNBOUNDED, &plan->lead[i].most))
            return false;
    }
    return read_number_attribute(prefilter, "shortest_lead", -UNBOUNDED, UNBOUNDED, &plan->shortest_lead) &&
           read_filter(prefilter, "narrow", &plan->narrow) && read_filter(prefilter, "wide", &plan->wide);
}

static bool read_bounds(Plan *plan, PyObject *source, PyObject *keep)
{
    PyObject *bounds = attribute(source, "bounds");
    bool read = bounds && read_number_attribute(bounds, "shortest", 0, UNBOUNDED, &plan->shortest) &&
                read_number_attribute(bounds, "latest_start", 0, UNBOUNDED, &plan->latest_start) &&
                read_number_attribute(bounds, "reach", 0, UNBOUNDED, &plan->reach) &&
                read_set_attribute(bounds, "not_first", keep, &plan->not_first) &&
                read_set_attribute(bounds, "not_after", keep, &plan->not_after);
    Py_XDECREF(bounds);
    return read;
}

static Plan *load_with_lead(PyObject *source, PyObject *prefilter, PyObject *lead, PyObject *keep)
{
    Plan *plan = PyMem_RawCalloc(1, sizeof(Plan) + PyTuple_GET_SIZE(lead) * sizeof(LeadStep));
    if (!plan) {
        PyErr_NoMemory();
        return NULL;
    }
    plan->lead_length = PyTuple_GET_SIZE(lead);
    if (read_program(source, "program", keep, &plan->program) && read_bounds(plan, source, keep) &&
        (prefilter == Py_None || read_prefilter(plan, prefilter, lead, keep)))
        return plan;
    plan_free(plan);
    return NULL;
}

Plan *plan_load(PyObject *source, PyObject *keep)
{
    PyObject *prefilter = attribute(source, "prefilter");
    if (!prefilter)
        return NULL;
    PyObject *steps = prefilter == Py_None ? PyTuple_New(0) : attribute(prefilter, "lead");
    PyObject *lead = steps ? PySequence_Tuple(steps) : NULL;
    Plan *plan = lead ? load_with_lead(source, prefilter, lead, keep) : NULL;
    Py_XDECREF(lead);
    Py_XDECREF(steps);
    Py_DECREF(prefilter);
    return plan;
}

void plan_free(Plan *plan)
{
    if (plan)
        PyMem_RawFree(plan->program);
    PyMem_RawFree(plan);
}

static bool read_classes(Automaton *automaton, PyObject *source)
{
    Index classes, contexts;
    if (!(automaton->examples =
              read_numbers_attribute(source, "examples", 0x10FFFF, &automaton->class_count)))
        return false;
    Index last_class = LESSER(automaton->class_count - 1, UINT8_MAX);
    if (!(automaton->edges = read_numbers_attribute(source, "edges", 0x10FFFF, &automaton->edge_count)) ||
        !(automaton->classes = read_numbers_attribute(source, "classes", last_class, &classes)) ||
        !(automaton->contexts = read_numbers_attribute(source, "contexts", last_class, &contexts)))
        return false;
    if (!classes || classes != automaton->edge_count || contexts != automaton->class_count ||
        automaton->edges[0])
        return invalid("the classes of an automaton do not agree");
    for (Index i = 0; i < classes; i++) {
        uint32_t first = automaton->edges[i],
                 stop = i + 1 < classes ? LESSER(automaton->edges[i + 1], 65536) : 65536;
        if (first < stop)
            memset(automaton->class_of + first, automaton->classes[i], stop - first);
    }
    return true;
}

Automaton *automaton_load(PyObject *source, PyObject *keep)
{
    Automaton *automaton = PyMem_RawCalloc(1, sizeof *automaton);
    if (!automaton) {
        PyErr_NoMemory();
        return NULL;
    }
    if (read_program(source, "forward", keep, &automaton->forward) &&
        read_program(source, "backward", keep, &automaton->backward) &&
        read_number_attribute(source, "exact", 0, 1, &automaton->exact) && read_classes(automaton, source))
        return automaton;
    automaton_free(automaton);
    return NULL;
}

void automaton_free(Automaton *automaton)
{
    if (!automaton)
        return;
    PyMem_RawFree(automaton->forward);
    PyMem_RawFree(automaton->backward);
    PyMem_RawFree(automaton->edges);
    PyMem_RawFree(automaton->classes);
    PyMem_RawFree(automaton->examples);
    PyMem_RawFree(automaton->contexts);
    PyMem_RawFree(automaton);
}
