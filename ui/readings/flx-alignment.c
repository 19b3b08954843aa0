#include "flx-alignment.h"

#include "flx-reading-words.h"

int flx_reading_byte(const FlxReading *reading, int offset)
{
    const int64_t index = (int64_t)reading->payload_offset + offset;
    if (index < 0 || index >= reading->frame_size)
        return FLX_NONE;
    return flx_reading_is_unread(reading, (size_t)index, 1) ? FLX_UNREAD : reading->frame[index];
}

bool flx_reading_doubts(const FlxReading *reading, int offset)
{
    return reading->doubt && flx_reading_byte(reading, offset) != FLX_NONE &&
           reading->doubt[(int)reading->payload_offset + offset];
}

bool flx_readings_agree(const FlxReading *a, const FlxReading *b)
{
    bool same = a->payload_size == b->payload_size &&
                (a->status == FLX_STATUS_BLANK) == (b->status == FLX_STATUS_BLANK);
    for (int i = 0; same && i < (int)a->payload_size; i++)
        same = flx_reading_byte(a, i) == flx_reading_byte(b, i);
    return same;
}

FlxHex flx_hex_of(int byte)
{
    FlxHex hex = {"??"};
    if (byte >= 0)
        g_snprintf(hex.text, sizeof hex.text, "%02X", (unsigned)(uint8_t)byte);
    return hex;
}

static const FlxReading *head_of(const GPtrArray *group)
{
    return group->pdata[0];
}

static int standing(const FlxRecord *record, const FlxReading *reading)
{
    return reading == record->best ? 0 : flx_reading_passes(record, reading) ? 1 : 2;
}

static void add_to_group(FlxAlignment *alignment, FlxReading *reading)
{
    for (guint i = 0; i < alignment->groups->len; i++) {
        GPtrArray *group = alignment->groups->pdata[i];
        if (flx_readings_agree(head_of(group), reading)) {
            const bool leads =
                standing(alignment->record, reading) < standing(alignment->record, head_of(group));
            g_ptr_array_insert(group, leads ? 0 : -1, reading);
            return;
        }
    }
    GPtrArray *group = g_ptr_array_new();
    g_ptr_array_add(group, reading);
    g_ptr_array_add(alignment->groups, group);
}

static int compare_groups(const void *a, const void *b, void *record)
{
    const GPtrArray *first = *(const GPtrArray *const *)a;
    const GPtrArray *second = *(const GPtrArray *const *)b;
    const int order = standing(record, head_of(first)) - standing(record, head_of(second));
    return order ? order : (int)second->len - (int)first->len;
}

static bool is_disputed(const FlxAlignment *alignment, int offset)
{
    const GPtrArray *readings = alignment->record->readings;
    const int best = flx_reading_byte(flx_alignment_row(alignment, 0)->reading, offset);
    for (guint i = 0; i < readings->len; i++) {
        const int byte = flx_reading_byte(readings->pdata[i], offset);
        if ((best != FLX_NONE && byte != FLX_NONE && byte != best) ||
            flx_reading_doubts(readings->pdata[i], offset))
            return true;
    }
    return false;
}

FlxAlignment *flx_alignment_new(const FlxRecord *record, bool only_disputed)
{
    FlxAlignment *alignment = g_new(FlxAlignment, 1);
    *alignment = (FlxAlignment){
        record, g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
        g_array_new(FALSE, FALSE, sizeof(FlxAlignmentRow)), g_array_new(FALSE, FALSE, sizeof(int)),
        g_array_new(FALSE, FALSE, sizeof(int))};
    int first = 0;
    int end = 0;
    for (guint i = 0; i < record->readings->len; i++) {
        FlxReading *reading = record->readings->pdata[i];
        add_to_group(alignment, reading);
        first = MIN(first, -(int)reading->payload_offset);
        end = MAX(end, (int)(reading->frame_size - reading->payload_offset));
    }
    g_ptr_array_sort_with_data(alignment->groups, compare_groups, (void *)record);
    for (guint i = 0; i < alignment->groups->len; i++) {
        const GPtrArray *group = alignment->groups->pdata[i];
        const FlxAlignmentRow row = {head_of(group), group->len};
        g_array_append_val(alignment->rows, row);
    }
    for (int offset = first; offset < end; offset++) {
        if (is_disputed(alignment, offset))
            g_array_append_val(alignment->disputed, offset);
        g_array_append_val(alignment->columns, offset);
    }
    if (only_disputed && alignment->disputed->len) {
        g_array_unref(alignment->columns);
        alignment->columns = g_array_ref(alignment->disputed);
    }
    return alignment;
}

void flx_alignment_free(FlxAlignment *alignment)
{
    if (!alignment)
        return;
    g_ptr_array_unref(alignment->groups);
    g_array_unref(alignment->rows);
    g_array_unref(alignment->columns);
    g_array_unref(alignment->disputed);
    g_free(alignment);
}

const FlxAlignmentRow *flx_alignment_row(const FlxAlignment *alignment, int row)
{
    return &g_array_index(alignment->rows, FlxAlignmentRow, (guint)row);
}

static GPtrArray *group_of(const FlxAlignment *alignment, const FlxReading *reading)
{
    for (guint i = 0; i < alignment->groups->len; i++) {
        if (g_ptr_array_find(alignment->groups->pdata[i], reading, NULL))
            return alignment->groups->pdata[i];
    }
    return NULL;
}

static int find_row(const FlxAlignment *alignment, const FlxReading *reading)
{
    for (int row = 0; row < (int)alignment->rows->len; row++) {
        if (flx_alignment_row(alignment, row)->reading == reading)
            return row;
    }
    return FLX_NONE;
}

int flx_alignment_row_of(const FlxAlignment *alignment, const FlxReading *reading)
{
    const GPtrArray *group = group_of(alignment, reading);
    const int own = find_row(alignment, reading);
    return own == FLX_NONE && group ? find_row(alignment, head_of(group)) : own;
}

bool flx_alignment_is_unfolded(const FlxAlignment *alignment, int row)
{
    return row + 1 < (int)alignment->rows->len && !flx_alignment_row(alignment, row + 1)->count;
}

int flx_alignment_toggle(FlxAlignment *alignment, int row)
{
    const GPtrArray *group = group_of(alignment, flx_alignment_row(alignment, row)->reading);
    const int top = find_row(alignment, head_of(group));
    if (flx_alignment_is_unfolded(alignment, top)) {
        g_array_remove_range(alignment->rows, (guint)top + 1, group->len);
        return top;
    }
    for (guint i = 0; group->len > 1 && i < group->len; i++) {
        const FlxAlignmentRow member = {group->pdata[i], 0};
        g_array_insert_val(alignment->rows, (guint)top + 1 + i, member);
    }
    return top;
}

guint flx_offsets_find(const GArray *offsets, int offset)
{
    guint index = 0;
    while (index < offsets->len && g_array_index(offsets, int, index) < offset)
        index++;
    return index;
}

bool flx_offsets_contain(const GArray *offsets, int offset)
{
    const guint index = flx_offsets_find(offsets, offset);
    return index < offsets->len && g_array_index(offsets, int, index) == offset;
}

int flx_offsets_step(const GArray *offsets, int offset, int step)
{
    const guint index = step > 0 ? flx_offsets_find(offsets, offset + 1)
                                 : flx_offsets_find(offsets, offset) + offsets->len - 1;
    return g_array_index(offsets, int, index % offsets->len);
}
