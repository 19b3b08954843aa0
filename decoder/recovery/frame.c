#include "recovery/frame.h"

#include "model/build.h"
#include "recovery/geometry.h"
#include "recovery/sector.h"
#include "recovery/verdict.h"

#include <math.h>
#include <string.h>

static void set_id(FlxReading *reading, const FlxScan *scan, const FlxSector *sector,
                   FlxFieldKind kind)
{
    const uint32_t length = flx_field_length(kind);
    uint8_t *bytes = reading->frame + 1;
    reading->frame[0] = kind.sync->byte;
    if (sector->id) {
        memcpy(bytes, sector->id->bytes, length);
        flx_reading_add_check(reading, flx_field_check(kind, bytes));
        reading->id = sector->id->extent;
        return;
    }
    /* What the ID must have said. It was not read, so it is doubtful and its check is none. */
    const FlxSectorId id = {scan->track, scan->capture->side, sector->number, sector->size};
    kind.framing->make_id(&id, bytes);
    flx_field_seal(kind, bytes);
    flx_reading_add_doubt(reading, 0, 1 + length);
}

FlxReading *flx_frame_new(const FlxScan *scan, const FlxSector *sector)
{
    const FlxFraming *framing = scan->framing;
    const FlxFieldKind id_kind = {framing, &framing->id_sync, framing->id_fields};
    const FlxFieldKind kind = flx_sector_kind(scan, sector);
    const uint32_t offset = 1 + flx_field_length(id_kind) + 1;
    FlxReading *reading = flx_reading_new(scan->capture, NULL, offset + flx_field_length(kind),
                                          (FlxRange){offset, sector->size});
    set_id(reading, scan, sector, id_kind);
    reading->frame[offset - 1] = kind.sync->byte;
    if (!sector->mark)
        flx_reading_add_doubt(reading, offset - 1, 1);
    flx_reading_add_check(reading, flx_field_check(kind, reading->frame + offset));

    reading->code = framing->code;
    reading->revolution =
        flx_geometry_revolution(scan, sector->id ? sector->id->cell : sector->cell);
    reading->gap_cells = (float)flx_sector_gap(scan, sector);
    return reading;
}

void flx_frame_set_field(FlxReading *reading, FlxFieldKind kind, const uint8_t *bytes,
                         const uint8_t *doubt)
{
    const uint32_t length = flx_field_length(kind);
    memcpy(reading->frame + reading->payload_offset, bytes, length);
    if (reading->doubt)
        memset(reading->doubt + reading->payload_offset, 0, length);
    for (uint32_t i = 0; doubt && i < length; i++) {
        if (doubt[i] == FLX_DOUBT_UNREAD)
            flx_reading_add_unread(reading, reading->payload_offset + i, 1);
        else if (doubt[i])
            flx_reading_add_doubt(reading, reading->payload_offset + i, 1);
    }
    reading->n_checks--;
    flx_reading_add_check(reading, flx_field_check(kind, bytes));
    reading->trailer_lost = !flx_field_has_trailer(kind, bytes);
    const bool unread = flx_reading_is_unread(reading, reading->payload_offset,
                                              kind.size + kind.framing->check_size);
    reading->proof = (reading->status == FLX_STATUS_GOOD && !unread ? FLX_PROOF_CHECK : 0) |
                     (reading->trailer_lost || unread ? 0 : FLX_PROOF_WHOLE);
}

void flx_frame_set_weighed(FlxReading *reading, FlxFieldKind kind, const FlxField *field)
{
    flx_frame_set_field(reading, kind, field->bytes,
                        field->proof == FLX_PROOF_SEEN ? NULL : field->doubt);
    reading->proof = field->proof;
    reading->method = field->method;
    reading->trailer_lost = field->trailer_lost;
}

void flx_frame_set_blank(FlxReading *reading, FlxFieldKind kind, const FlxSector *sector)
{
    static const uint8_t zeros[FLX_MAX_FIELD];
    flx_frame_set_field(reading, kind, zeros, NULL);
    reading->trailer_lost = false;
    reading->status = FLX_STATUS_BLANK;
    reading->proof = FLX_PROOF_WHOLE;
    flx_verdict_reach(reading, sector);
}

FlxReading *flx_frame_resize_blank(const FlxReading *reading, uint32_t size)
{
    const uint32_t offset = reading->payload_offset;
    const uint32_t frame_size = reading->frame_size - reading->payload_size + size;
    FlxReading *copy = flx_reading_new(NULL, NULL, frame_size, (FlxRange){offset, size});
    uint8_t *frame = copy->frame;
    *copy = *reading;
    copy->frame = memcpy(frame, reading->frame, offset);
    copy->doubt = NULL;
    copy->frame_size = frame_size;
    copy->payload_size = size;
    for (uint32_t i = 0; reading->doubt && i < offset; i++)
        flx_reading_add_doubt(copy, i, reading->doubt[i] ? 1 : 0);
    return copy;
}
