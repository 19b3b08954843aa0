#include "flx-draft.h"

#include <string.h>

/* The draft as it was before a change at `offset`. */
typedef struct {
    int offset;
    int fitted_offset;
    uint8_t *frame;
    uint8_t *doubt;
} Step;

static void clear_step(void *data)
{
    Step *step = data;
    g_free(step->frame);
    g_free(step->doubt);
}

static size_t in_frame(const FlxDraft *draft, int offset)
{
    return draft->reading.payload_offset + (size_t)offset;
}

static uint8_t starting_byte(const FlxDraft *draft, size_t at)
{
    return draft->start ? draft->start->frame[at] : 0;
}

static uint8_t starting_doubt(const FlxDraft *draft, size_t at)
{
    if (!draft->start)
        return FLX_DOUBT_UNREAD;
    return draft->start->doubt ? draft->start->doubt[at] : FLX_DOUBT_NONE;
}

static void work_out_check(FlxDraft *draft)
{
    FlxCheck check;
    if (draft->reading.n_checks && flx_draft_check(draft, &check))
        draft->reading.checks[draft->reading.n_checks - 1] = check;
}

FlxDraft *flx_draft_new(const FlxDisk *disk, const FlxRecord *record, const FlxReading *start)
{
    const FlxReading bare = {.method = FLX_METHOD_EDIT,
                             .status = FLX_STATUS_EDITED,
                             .frame_size = record->size,
                             .payload_size = record->size};
    FlxDraft *draft = g_new(FlxDraft, 1);
    *draft = (FlxDraft){disk,     record,
                        start,    start ? *start : bare,
                        FLX_NONE, g_array_new(FALSE, FALSE, sizeof(Step))};
    g_array_set_clear_func(draft->steps, clear_step);
    FlxReading *reading = &draft->reading;
    reading->frame = g_malloc(reading->frame_size);
    reading->doubt = g_malloc(reading->frame_size);
    for (size_t at = 0; at < reading->frame_size; at++) {
        reading->frame[at] = starting_byte(draft, at);
        reading->doubt[at] = starting_doubt(draft, at);
    }
    return draft;
}

void flx_draft_free(FlxDraft *draft)
{
    if (!draft)
        return;
    g_array_unref(draft->steps);
    g_free(draft->reading.frame);
    g_free(draft->reading.doubt);
    g_free(draft);
}

const uint8_t *flx_draft_payload(const FlxDraft *draft)
{
    return draft->reading.frame + draft->reading.payload_offset;
}

bool flx_draft_is_unread(const FlxDraft *draft, int offset)
{
    return flx_reading_is_unread(&draft->reading, in_frame(draft, offset), 1);
}

guint flx_draft_count_unread(const FlxDraft *draft)
{
    guint count = 0;
    for (int i = 0; i < (int)draft->reading.payload_size; i++)
        count += flx_draft_is_unread(draft, i);
    return count;
}

bool flx_draft_keeps_unread(const FlxDraft *draft)
{
    return draft->start && draft->start == draft->record->best &&
           !flx_status_is_sound(
               flx_edit_outcome(draft->disk, draft->record, flx_draft_payload(draft), NULL).status);
}

guint flx_draft_count_typed(const FlxDraft *draft)
{
    guint count = 0;
    for (int i = 0; i < (int)draft->reading.payload_size; i++) {
        const size_t at = in_frame(draft, i);
        count += draft->reading.frame[at] != starting_byte(draft, at) ||
                 (starting_doubt(draft, at) == FLX_DOUBT_UNREAD && !flx_draft_is_unread(draft, i));
    }
    return count;
}

static void begin_step(FlxDraft *draft, int offset, size_t length)
{
    const FlxReading *reading = &draft->reading;
    const Step step = {offset, draft->fitted_offset, g_memdup2(reading->frame, reading->frame_size),
                       g_memdup2(reading->doubt, reading->frame_size)};
    g_array_append_val(draft->steps, step);
    if (draft->fitted_offset >= offset && draft->fitted_offset < offset + (int)length)
        draft->fitted_offset = FLX_NONE;
}

void flx_draft_write(FlxDraft *draft, int offset, const uint8_t *bytes, size_t length)
{
    g_return_if_fail(offset >= 0 && (size_t)offset + length <= draft->reading.payload_size);
    begin_step(draft, offset, length);
    memcpy(draft->reading.frame + in_frame(draft, offset), bytes, length);
    memset(draft->reading.doubt + in_frame(draft, offset), FLX_DOUBT_NONE, length);
    work_out_check(draft);
}

void flx_draft_restore(FlxDraft *draft, int offset)
{
    const size_t at = in_frame(draft, offset);
    begin_step(draft, offset, 1);
    draft->reading.frame[at] = starting_byte(draft, at);
    draft->reading.doubt[at] = starting_doubt(draft, at);
    work_out_check(draft);
}

int flx_draft_undo(FlxDraft *draft)
{
    if (!draft->steps->len)
        return FLX_NONE;
    const Step *step = &g_array_index(draft->steps, Step, draft->steps->len - 1);
    const int offset = step->offset;
    memcpy(draft->reading.frame, step->frame, draft->reading.frame_size);
    memcpy(draft->reading.doubt, step->doubt, draft->reading.frame_size);
    draft->fitted_offset = step->fitted_offset;
    g_array_set_size(draft->steps, draft->steps->len - 1);
    work_out_check(draft);
    return offset;
}

bool flx_draft_check(const FlxDraft *draft, FlxCheck *check)
{
    return flx_edit_check_payload(draft->disk, draft->record, flx_draft_payload(draft), check);
}

int flx_draft_satisfying_value(const FlxDraft *draft, int offset)
{
    if (flx_draft_count_unread(draft) > (flx_draft_is_unread(draft, offset) ? 1U : 0U))
        return FLX_NONE;
    return flx_edit_fit_byte(draft->disk, draft->record, flx_draft_payload(draft), (size_t)offset);
}

void flx_draft_fit(FlxDraft *draft, int offset)
{
    const int value = flx_draft_satisfying_value(draft, offset);
    g_return_if_fail(value != FLX_NONE);
    flx_draft_write(draft, offset, &(uint8_t){(uint8_t)value}, 1);
    draft->fitted_offset = offset;
}
