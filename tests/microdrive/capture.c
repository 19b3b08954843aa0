#include "microdrive/capture.h"

MdvCartridge *short_cartridge_new(uint32_t seed)
{
    static const char words[] = "100 PRINT \"the quick brown fox\": GO TO 110\n";
    static const uint8_t fills[] = {0x00, 0xff, ' ', 0x55};
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    uint8_t bytes[(SHORT_SECTORS - 4) * MDV_DATA_SIZE];
    for (size_t first = 0; first < sizeof bytes; first += MDV_DATA_SIZE / 4) {
        const int32_t kind = g_rand_int_range(rand, 0, 4);
        const uint8_t fill = fills[g_rand_int_range(rand, 0, sizeof fills)];
        for (size_t i = first; i < first + MDV_DATA_SIZE / 4; i++)
            bytes[i] = kind == 0   ? fill
                       : kind == 1 ? (uint8_t)words[i % (sizeof words - 1)]
                                   : (uint8_t)g_rand_int(rand);
    }
    MdvCartridge *cartridge = mdv_cartridge_new("SHORT", SHORT_SECTORS);
    mdv_cartridge_add_file(cartridge, &(MdvNewFile){"mixed", bytes, sizeof bytes, 0, 0, 0});
    return cartridge;
}

FlxDisk *open_recording(const MdvRecording *recording)
{
    g_autoptr(GBytes) file = mdv_write_sigrok(recording, &USUAL_ANALYSER);
    return open_bytes("capture.sr", file);
}

const FlxRecord *nth_record(const FlxDisk *disk, const MdvCartridge *cartridge, uint32_t index)
{
    return flx_disk_find_record(disk, (FlxPlace){0, 0, number_of(&cartridge->sectors[index])});
}

uint32_t count_right(const FlxDisk *disk, const MdvCartridge *cartridge)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < cartridge->count; i++) {
        const FlxRecord *record = nth_record(disk, cartridge, i);
        if (!record || !flx_status_is_sound(record->status))
            continue;
        assert_memory_equal(mdv_reading_part(record->best, MDV_PART_DATA),
                            cartridge->sectors[i].data, MDV_DATA_SIZE);
        count++;
    }
    const uint32_t *counts = disk->record_counts;
    assert_int_equal(count, counts[FLX_STATUS_GOOD] + counts[FLX_STATUS_RECOVERED] +
                                counts[FLX_STATUS_BLANK]);
    return count;
}
