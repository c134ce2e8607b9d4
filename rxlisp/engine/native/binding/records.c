/* Building a record from the events of a match. api/records.py defines a layout, and does the same. */
#include "binding/objects.h"

/* The fields of a Layout and of a Site, and the roles of a site. */
enum { SITES, TOP, FLAT_TAGS, REFUSE, LAYOUT_FIELDS };
enum { ROLE, GROUP, NAME, BLANK, LISTS, CONVERT, SITE_FIELDS };
enum { FIELD, PASSING, HIDING, CONVERTING };

#define FEW_OPEN 8

typedef struct {
    PyObject *site, *fields; /* `fields` is owned, and NULL if the site has no dict */
    PyObject *convert;
    Index start, converted_start, converted_end;
} Open;

typedef struct {
    PyObject *layout;
    Subject subject;
    Pace pace;
    Open *open; /* `few`, until they are too few */
    Index depth, capacity;
    Open few[FEW_OPEN];
} Builder;

static bool is_tuple_of(PyObject *value, Index size)
{
    return (PyTuple_Check(value) && (size == UNSET || PyTuple_GET_SIZE(value) == size)) ||
           invalid("a record's layout is wrong");
}

static PyObject *blank_fields(PyObject *site)
{
    PyObject *lists = PyTuple_GET_ITEM(site, LISTS);
    PyObject *fields = is_tuple_of(lists, UNSET) ? PyDict_Copy(PyTuple_GET_ITEM(site, BLANK)) : NULL;
    for (Index i = 0; fields && i < PyTuple_GET_SIZE(lists); i++) {
        PyObject *list = PyList_New(0);
        if (!list || PyDict_SetItem(fields, PyTuple_GET_ITEM(lists, i), list) < 0)
            Py_CLEAR(fields);
        Py_XDECREF(list);
    }
    return fields;
}

static bool make_room(Builder *builder)
{
    bool outgrows_few = builder->open == builder->few;
    Open *open = PyMem_RawRealloc(outgrows_few ? NULL : builder->open, 2 * builder->capacity * sizeof(Open));
    if (!open) {
        PyErr_NoMemory();
        return false;
    }
    builder->open = outgrows_few ? memcpy(open, builder->few, sizeof builder->few) : open;
    builder->capacity *= 2;
    return true;
}

static bool open_site(Builder *builder, PyObject *site, Index position)
{
    if (builder->depth == builder->capacity && !make_room(builder))
        return false;
    PyObject *fields = NULL;
    if (PyTuple_GET_ITEM(site, BLANK) != Py_None && !(fields = blank_fields(site)))
        return false;
    builder->open[builder->depth++] = (Open){site, fields, Py_None, position, UNSET, UNSET};
    return true;
}

static PyObject *value_of(Builder *builder, const Open *open, Index start, Index end)
{
    bool converts_whole = open->converted_start == start && open->converted_end == end;
    PyObject *convert = converts_whole ? open->convert : PyTuple_GET_ITEM(open->site, CONVERT);
    if (convert == Py_None && open->fields)
        return Py_NewRef(open->fields);
    PyObject *text = captured_text(&builder->subject, (Index[]){start, end}, Py_None, &builder->pace);
    if (!text || convert == Py_None)
        return text;
    PyObject *value =
        convert == (PyObject *)&PyLong_Type ? PyNumber_Long(text) : PyObject_CallOneArg(convert, text);
    if (!value && PyErr_ExceptionMatches(PyExc_ValueError)) {
        PyErr_Clear();
        value = PyObject_CallFunction(PyTuple_GET_ITEM(builder->layout, REFUSE), "OOOn",
                                      PyTuple_GET_ITEM(open->site, NAME), convert, text, start);
    }
    Py_DECREF(text);
    return value;
}

/* Only a field that can repeat holds a list, since no capture's own value is one. */
static bool put(const Open *parent, PyObject *name, PyObject *value)
{
    bool has_lists = PyTuple_GET_SIZE(PyTuple_GET_ITEM(parent->site, LISTS)) > 0;
    PyObject *old = has_lists ? PyDict_GetItemWithError(parent->fields, name) : NULL;
    if (old && PyList_CheckExact(old))
        return PyList_Append(old, value) == 0;
    return !(has_lists && PyErr_Occurred()) && PyDict_SetItem(parent->fields, name, value) == 0;
}

static bool close_site(Builder *builder, Index role, Index position)
{
    if (builder->depth < 2)
        return invalid("a history ends what it did not begin");
    Open *open = builder->open + --builder->depth, *parent = open - 1;
    Index start = LESSER(open->start, position), end = GREATER(open->start, position);
    bool closed = true;
    if (role == CONVERTING) {
        parent->convert = PyTuple_GET_ITEM(open->site, CONVERT);
        parent->converted_start = start;
        parent->converted_end = end;
    } else if (role == FIELD && parent->fields) {
        PyObject *value = value_of(builder, open, start, end);
        closed = value && put(parent, PyTuple_GET_ITEM(open->site, NAME), value);
        Py_XDECREF(value);
    }
    Py_XDECREF(open->fields);
    return closed;
}

static PyObject *site_of(const Builder *builder, Index tag)
{
    PyObject *sites = PyTuple_GET_ITEM(builder->layout, SITES);
    if (tag < 0 || tag / 2 >= PyTuple_GET_SIZE(sites)) {
        invalid("an event is of no site");
        return NULL;
    }
    return is_tuple_of(PyTuple_GET_ITEM(sites, tag / 2), SITE_FIELDS) ? PyTuple_GET_ITEM(sites, tag / 2)
                                                                      : NULL;
}

static bool start_building(Builder *builder, PyObject *layout, PyObject *string)
{
    builder->layout = layout;
    builder->subject.view.obj = NULL;
    builder->pace = (Pace){0};
    builder->open = builder->few;
    builder->depth = 0;
    builder->capacity = FEW_OPEN;
    return is_tuple_of(layout, LAYOUT_FIELDS) && is_tuple_of(PyTuple_GET_ITEM(layout, SITES), UNSET) &&
           is_tuple_of(PyTuple_GET_ITEM(layout, TOP), SITE_FIELDS) &&
           subject_open(&builder->subject, string) && open_site(builder, PyTuple_GET_ITEM(layout, TOP), 0);
}

static PyObject *finish_building(Builder *builder, bool built)
{
    built = built && (builder->open[0].fields || invalid("a record has no fields"));
    PyObject *record = built ? Py_NewRef(builder->open[0].fields) : NULL;
    while (builder->depth)
        Py_XDECREF(builder->open[--builder->depth].fields);
    if (builder->open != builder->few)
        PyMem_RawFree(builder->open);
    subject_close(&builder->subject);
    return record;
}

static bool take_event(Builder *builder, LoggedEvent event)
{
    PyObject *site = site_of(builder, (Index)event.tag);
    Index role;
    if (!site || !read_number(PyTuple_GET_ITEM(site, ROLE), FIELD, CONVERTING, &role) ||
        !keep_pace(&builder->pace, WORK_OF_A_PIECE))
        return false;
    return role == PASSING || (event.tag % 2 ? close_site(builder, role, (Index)event.position)
                                             : open_site(builder, site, (Index)event.position));
}

PyObject *build_record(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    PyObject *layout, *string, *events;
    if (!PyArg_ParseTuple(arguments, "OOS", &layout, &string, &events))
        return NULL;
    Builder builder;
    bool going = start_building(&builder, layout, string);
    for (Index i = 0; going && i < PyBytes_GET_SIZE(events) / (Index)sizeof(LoggedEvent); i++) {
        LoggedEvent event;
        memcpy(&event, PyBytes_AS_STRING(events) + i * sizeof event, sizeof event);
        going = take_event(&builder, event);
    }
    return finish_building(&builder, going);
}

static bool take_flat_tag(Builder *builder, const Match *match, Index tag)
{
    PyObject *site = site_of(builder, tag);
    Index group;
    if (!site || !read_number(PyTuple_GET_ITEM(site, GROUP), 1, match->pattern->groups, &group))
        return false;
    const Index *span = match->registers + start_of(group);
    return span[0] == UNSET ||
           (tag % 2 ? close_site(builder, FIELD, span[1]) : open_site(builder, site, span[0]));
}

/* Where no capture can match twice, the spans of the match give the events. */
PyObject *flat_record(const Match *match, PyObject *layout)
{
    Builder builder;
    bool going = start_building(&builder, layout, match->string);
    PyObject *tags = going ? PyTuple_GET_ITEM(layout, FLAT_TAGS) : NULL;
    going = going && is_tuple_of(tags, UNSET);
    for (Index i = 0, tag; going && i < PyTuple_GET_SIZE(tags); i++)
        going =
            read_number(PyTuple_GET_ITEM(tags, i), 0, UNBOUNDED, &tag) && take_flat_tag(&builder, match, tag);
    return finish_building(&builder, going);
}
