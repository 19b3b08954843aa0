#include "formats/content/file-bytes.h"

#include <string.h>

static void set_states(uint8_t *states, GArray *ranges, FlxByteState state)
{
    for (guint i = 0; i < ranges->len; i++) {
        const FlxRange range = g_array_index(ranges, FlxRange, i);
        memset(states + range.offset, (int)state, range.length);
    }
    g_array_unref(ranges);
}

uint8_t *flx_file_byte_states(const FlxFile *file)
{
    uint8_t *states = g_malloc0(g_bytes_get_size(file->data) + 1);
    if (file->status >= FLX_FILE_GUESSED) {
        set_states(states, flx_file_unsound_ranges(file), FLX_STATE_UNSOUND);
        set_states(states, flx_file_unread_ranges(file), FLX_STATE_UNREAD);
    }
    return states;
}

uint8_t *flx_reading_byte_states(const FlxReading *reading)
{
    uint8_t *states = g_malloc0((size_t)reading->payload_size + 1);
    for (uint32_t i = 0; reading->doubt && i < reading->payload_size; i++) {
        if (flx_reading_is_unread(reading, reading->payload_offset + i, 1))
            states[i] = FLX_STATE_UNREAD;
    }
    return states;
}

FlxByteState flx_worst_state(const uint8_t *states, size_t count)
{
    uint8_t worst = FLX_STATE_SOUND;
    for (size_t i = 0; i < count; i++)
        worst = MAX(worst, states[i]);
    return (FlxByteState)worst;
}

GBytes *flx_file_with_unread_as(const FlxFile *file, const uint8_t *states, uint8_t value)
{
    size_t size = 0;
    const uint8_t *data = g_bytes_get_data(file->data, &size);
    if (!memchr(states, FLX_STATE_UNREAD, size))
        return g_bytes_ref(file->data);
    uint8_t *copy = g_malloc(size);
    for (size_t i = 0; i < size; i++)
        copy[i] = states[i] == FLX_STATE_UNREAD ? value : data[i];
    return g_bytes_new_take(copy, size);
}

FlxStatus flx_piece_status(const FlxPiece *piece)
{
    if (!flx_piece_bytes(piece))
        return FLX_STATUS_MISSING;
    const FlxStatus own = piece->record->status;
    return piece->guessed && flx_status_is_sound(own) ? FLX_STATUS_GUESSED : own;
}

int flx_status_rank(FlxStatus status)
{
    static const int ranks[FLX_STATUS_COUNT] = {
        [FLX_STATUS_UNCHECKED] = 1, [FLX_STATUS_RECOVERED] = 2, [FLX_STATUS_EDITED] = 3,
        [FLX_STATUS_GUESSED] = 4,   [FLX_STATUS_BAD] = 5,       [FLX_STATUS_MISSING] = 6};
    return ranks[status];
}

uint32_t flx_file_record_size(const FlxFile *file)
{
    const FlxPiece *pieces = (const FlxPiece *)(void *)file->pieces->data;
    const uint32_t size = file->pieces->len ? pieces[0].length : 0;
    for (guint i = 1; i < file->pieces->len; i++) {
        if (pieces[i].length != size)
            return 0;
    }
    return size;
}

/* Threads that race each make one, and all but the first throw theirs away. */
const void *flx_file_memo(const FlxDisk *disk, const FlxFile *file, const FlxMemo *memo)
{
    static char nothing;
    GData **list = (GData **)&file->memo;
    const GQuark key = g_quark_from_static_string(memo->name);
    if (!g_datalist_id_get_data(list, key)) {
        void *made = memo->make(disk, file);
        const bool is_kept = g_datalist_id_replace_data(list, key, NULL, made ? made : &nothing,
                                                        made ? memo->free : NULL, NULL);
        if (made && !is_kept)
            memo->free(made);
    }
    const void *kept = g_datalist_id_get_data(list, key);
    return kept == &nothing ? NULL : kept;
}
