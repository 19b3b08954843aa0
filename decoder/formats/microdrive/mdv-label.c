/* The medium's name, which every sector's header repeats. */
#include "formats/microdrive/mdv-format.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

static const uint8_t *header_of(const MdvSlot *slot)
{
    const FlxReading *reading = slot->record ? mdv_record_headed_reading(slot->record) : NULL;
    return reading ? mdv_reading_part(reading, MDV_PART_HEADER) : NULL;
}

/* Name and random word together tell one formatting from another. */
static uint32_t count_same_medium(const MdvVolume *volume, const uint8_t *header)
{
    uint32_t count = 0;
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++) {
        const uint8_t *other = header_of(&volume->slots[i]);
        count += other && memcmp(header + MDV_HEADER_NAME, other + MDV_HEADER_NAME,
                                 MDV_HEADER_SIZE - MDV_HEADER_NAME) == 0;
    }
    return count;
}

void mdv_read_label(const MdvVolume *volume)
{
    FlxDisk *disk = volume->disk;
    const uint8_t *commonest = NULL;
    uint32_t most = 0;
    uint32_t total = 0;
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++) {
        const uint8_t *header = header_of(&volume->slots[i]);
        const uint32_t count = header ? count_same_medium(volume, header) : 0;
        total += header != NULL;
        if (count > most) {
            most = count;
            commonest = header;
        }
    }
    if (!commonest)
        return;

    const uint8_t *name = commonest + MDV_HEADER_NAME;
    size_t length = MDV_MEDIUM_NAME_SIZE;
    while (length && (name[length - 1] == ' ' || !name[length - 1]))
        length--;
    disk->label = length ? flx_decode_name(disk, name, length) : NULL;
    flx_properties_add(disk->properties, "Random word", "%04X",
                       flx_be16(commonest + MDV_HEADER_RANDOM));
    if (most < total) {
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "mixed-names", flx_place_of_disk(),
                         "The medium name or random word differs from the rest in %u of the %u "
                         "sector headers.",
                         total - most, total);
    }
}
