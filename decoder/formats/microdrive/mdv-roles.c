/* What the sectors are for, once the files have taken theirs. */
#include "formats/microdrive/mdv-format.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

/* A QL formats with AA 55; image tools also use zeros. */
static bool is_unwritten(const MdvSlot *slot)
{
    const uint8_t *bytes = mdv_slot_bytes(slot);
    if (!mdv_slot_is_sound(slot) || slot->record->status == FLX_STATUS_EDITED)
        return false;
    const uint16_t word = flx_be16(bytes);
    return (word == MDV_FORMAT_PATTERN || word == 0) &&
           memcmp(bytes, bytes + sizeof word, MDV_DATA_SIZE - sizeof word) == 0;
}

static const char *role_by_map(const MdvVolume *volume, const MdvSlot *slot)
{
    if (slot == &volume->slots[MDV_MAP_SECTOR])
        return MDV_ROLE_MAP;
    if (volume->map == MDV_MAP_LOST)
        return NULL;
    if (slot->mapped.file == MDV_FILE_FREE || slot->mapped.file == MDV_FILE_PENDING_DELETE)
        return MDV_ROLE_FREE;
    return slot->mapped.file >= MDV_FILE_FAILED ? MDV_ROLE_BAD : NULL;
}

static void report_missing(const MdvVolume *volume, const MdvSlot *slot)
{
    const bool needed = slot->is_taken || slot == &volume->slots[MDV_MAP_SECTOR];
    g_autofree char *use = mdv_block_describe(slot->mapped);
    if (needed) {
        flx_findings_add(volume->disk->findings, FLX_SEVERITY_ERROR, "missing-sector",
                         flx_place_of_record(slot->record), "It was not found, but is in use: %s.",
                         use);
    }
}

void mdv_assign_roles(MdvVolume *volume)
{
    uint32_t vacant = 0;
    uint32_t bad = 0;
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++) {
        const MdvSlot *slot = &volume->slots[i];
        FlxRecord *record = slot->record;
        if (!record)
            continue;
        const char *role = role_by_map(volume, slot);
        vacant += g_strcmp0(role, MDV_ROLE_FREE) == 0;
        bad += g_strcmp0(role, MDV_ROLE_BAD) == 0;
        if (!record->best)
            report_missing(volume, slot);
        if (slot->is_taken)
            continue;
        record->role = role;
        if (is_unwritten(slot))
            record->status = FLX_STATUS_BLANK;
    }

    GPtrArray *properties = volume->disk->properties;
    if (volume->map != MDV_MAP_LOST) {
        flx_properties_add(properties, "Free sectors", "%u", vacant);
        flx_properties_add(properties, "Sectors marked bad", "%u", bad);
    }
}
