#include "flx-alignment.h"

int flx_reading_byte(const FlxReading *reading, int offset)
{
    const int64_t index = (int64_t)reading->payload_offset + offset;
    return index >= 0 && index < reading->frame_size ? reading->frame[index] : FLX_NONE;
}

bool flx_reading_doubts(const FlxReading *reading, int offset)
{
    return reading->doubt && flx_reading_byte(reading, offset) != FLX_NONE &&
           reading->doubt[(int)reading->payload_offset + offset];
}

static bool is_disputed(const GPtrArray *readings, int offset)
{
    const int best = flx_reading_byte(readings->pdata[0], offset);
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
    *alignment = (FlxAlignment){record, g_ptr_array_new(), g_array_new(FALSE, FALSE, sizeof(int)),
                                g_array_new(FALSE, FALSE, sizeof(int))};
    int first = 0;
    int end = 0;
    for (guint i = 0; i < record->readings->len; i++) {
        FlxReading *reading = record->readings->pdata[i];
        g_ptr_array_insert(alignment->readings, reading == record->best ? 0 : -1, reading);
        first = MIN(first, -(int)reading->payload_offset);
        end = MAX(end, (int)(reading->frame_size - reading->payload_offset));
    }
    for (int offset = first; offset < end; offset++) {
        if (is_disputed(alignment->readings, offset))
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
    g_ptr_array_unref(alignment->readings);
    g_array_unref(alignment->columns);
    g_array_unref(alignment->disputed);
    g_free(alignment);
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
