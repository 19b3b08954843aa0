#include "model/build.h"

#include <string.h>

FlxReading *flx_reading_new(const FlxCapture *capture, const uint8_t *frame, uint32_t frame_size,
                            FlxRange payload)
{
    g_assert(payload.offset + payload.length <= frame_size);

    /* One allocation for both: a much-read disk has a hundred thousand readings. */
    FlxReading *reading = g_malloc0(sizeof *reading + frame_size);
    reading->capture = capture;
    reading->status = FLX_STATUS_UNCHECKED;
    reading->frame = (uint8_t *)(reading + 1);
    reading->frame_size = frame_size;
    reading->payload_offset = (uint32_t)payload.offset;
    reading->payload_size = (uint32_t)payload.length;
    if (frame)
        memcpy(reading->frame, frame, frame_size);
    return reading;
}

FlxReading *flx_reading_copy(const FlxReading *reading)
{
    FlxReading *copy = g_memdup2(reading, sizeof *reading + reading->frame_size);
    copy->frame = (uint8_t *)(copy + 1);
    copy->doubt = g_memdup2(reading->doubt, reading->frame_size);
    return copy;
}

void flx_reading_free(FlxReading *reading)
{
    if (!reading)
        return;
    g_free(reading->doubt);
    g_free(reading);
}

void flx_reading_add_check(FlxReading *reading, FlxCheck check)
{
    g_assert(reading->n_checks < FLX_MAX_CHECKS);
    reading->checks[reading->n_checks++] = check;
    reading->status = check.stored == check.computed ? FLX_STATUS_GOOD : FLX_STATUS_BAD;
}

static void raise_doubt(FlxReading *reading, uint32_t offset, uint32_t length, FlxDoubt doubt)
{
    if (offset >= reading->frame_size || !length)
        return;
    if (!reading->doubt)
        reading->doubt = g_malloc0(reading->frame_size);
    const uint32_t end = offset + MIN(length, reading->frame_size - offset);
    for (uint32_t i = offset; i < end; i++)
        reading->doubt[i] = MAX(reading->doubt[i], (uint8_t)doubt);
}

void flx_reading_add_doubt(FlxReading *reading, uint32_t offset, uint32_t length)
{
    raise_doubt(reading, offset, length, FLX_DOUBT_UNSURE);
}

void flx_reading_add_unread(FlxReading *reading, uint32_t offset, uint32_t length)
{
    raise_doubt(reading, offset, length, FLX_DOUBT_UNREAD);
}

bool flx_reading_is_unread(const FlxReading *reading, size_t offset, size_t length)
{
    g_return_val_if_fail(reading != NULL, false);
    return reading->doubt && offset < reading->frame_size &&
           memchr(reading->doubt + offset, FLX_DOUBT_UNREAD,
                  MIN(length, reading->frame_size - offset));
}

const uint8_t *flx_reading_payload(const FlxReading *reading)
{
    return reading->frame + reading->payload_offset;
}

bool flx_reading_same_payload(const FlxReading *a, const FlxReading *b)
{
    return a->payload_size == b->payload_size &&
           memcmp(flx_reading_payload(a), flx_reading_payload(b), a->payload_size) == 0;
}

char *flx_method_describe(FlxMethod method)
{
    static const struct {
        FlxMethod method;
        const char *phrase;
    } phrases[] = {
        {FLX_METHOD_SEAM, "joined across the index"},
        {FLX_METHOD_TRELLIS, "clocked by weighing alternatives"},
        {FLX_METHOD_COMBINED, "several reads combined"},
        {FLX_METHOD_POSITION, "placed by its position"},
        {FLX_METHOD_RESUMED, "resumed after a dropout"},
        {FLX_METHOD_REALIGNED, "a slipped track realigned"},
        {FLX_METHOD_GUESS, "uncertain cells chosen to fit the checksum"},
        {FLX_METHOD_EDIT, "edited by the user"},
    };
    GString *text = g_string_new(method == FLX_METHOD_DIRECT ? "read directly" : "");
    for (size_t i = 0; i < G_N_ELEMENTS(phrases); i++) {
        if (method & phrases[i].method)
            g_string_append_printf(text, "%s%s", text->len ? ", " : "", phrases[i].phrase);
    }
    return g_string_free(text, FALSE);
}
