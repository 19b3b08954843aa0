#include "microdrive/fixture.h"

#include <string.h>

static const char NOTES_TEXT[] = "Price: \x60"
                                 "5\nGr\x87\x9c"
                                 "e \x7f and plain words after them\n";
static const uint8_t JOB_CODE[] = {0x60, 0x0c, 0, 0, 0, 0, 0x4a, 0xfb, 0, 3, 'J', 'o', 'b', 0};

static GBytes *random_bytes(size_t size, uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    uint8_t *bytes = g_malloc(size + 1);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)g_rand_int(random);
    return g_bytes_new_take(bytes, size);
}

uint8_t add_random(MdvCartridge *cartridge, const char *name, size_t size, uint32_t seed)
{
    g_autoptr(GBytes) bytes = random_bytes(size, seed);
    const MdvNewFile file = {.name = name, .data = g_bytes_get_data(bytes, NULL), .size = size};
    return mdv_cartridge_add_file(cartridge, &file);
}

MdvCartridge *fixture_new(void)
{
    const MdvNewFile notes = {"notes_txt", NOTES_TEXT, strlen(NOTES_TEXT), .updated = 86400};
    const MdvNewFile job = {"job_exe", JOB_CODE, sizeof JOB_CODE, .type = QDOS_TYPE_EXECUTABLE,
                            .dataspace = JOB_DATASPACE};
    MdvCartridge *cartridge = mdv_cartridge_new("FIXTURE", FIXTURE_SECTORS);
    mdv_cartridge_add_file(cartridge, &notes);
    mdv_cartridge_add_file(cartridge, &job);
    add_random(cartridge, "table_dat", TABLE_SIZE, TABLE);
    return cartridge;
}

FlxDisk *open_image(GBytes *image)
{
    g_autoptr(GBytes) owned = image;
    return open_bytes("image", owned);
}

FlxDisk *open_cartridge(const MdvCartridge *cartridge)
{
    return open_image(mdv_write_qlay(cartridge));
}

void remove_sector(MdvCartridge *cartridge, const MdvSector *sector)
{
    const size_t index = (size_t)(sector - cartridge->sectors);
    cartridge->count--;
    memmove(&cartridge->sectors[index], sector + 1, (cartridge->count - index) * sizeof *sector);
}

void rewrite(MdvSector *sector, size_t offset, const void *bytes, size_t size)
{
    memcpy(sector->data + offset, bytes, size);
    mdv_put_sum(sector->data, MDV_PART_DATA);
}

int32_t number_of(const MdvSector *sector)
{
    return sector->header[MDV_HEADER_NUMBER];
}

const FlxRecord *sector_record(const FlxDisk *disk, int32_t number)
{
    const FlxRecord *record = flx_disk_find_record(disk, (FlxPlace){0, 0, number});
    assert_non_null(record);
    return record;
}

const char *property(const GPtrArray *properties, const char *label)
{
    for (guint i = 0; i < properties->len; i++) {
        const FlxProperty *candidate = properties->pdata[i];
        if (g_str_equal(candidate->label, label))
            return candidate->value;
    }
    return "(absent)";
}

uint32_t count_findings(const FlxDisk *disk, const char *code)
{
    uint32_t count = 0;
    for (guint i = 0; i < disk->findings->len; i++)
        count += g_str_equal(((const FlxFinding *)disk->findings->pdata[i])->code, code) != 0;
    return count;
}

static void assert_file_holds(const FlxFile *file, const void *bytes, size_t size)
{
    assert_int_equal(g_bytes_get_size(file->data), size);
    assert_memory_equal(g_bytes_get_data(file->data, NULL), bytes, size);
}

void assert_random_file(const FlxFile *file, size_t size, uint32_t seed)
{
    g_autoptr(GBytes) bytes = random_bytes(size, seed);
    assert_file_holds(file, g_bytes_get_data(bytes, NULL), size);
}

void assert_fixture_files(const FlxDisk *disk, FlxFileStatus status)
{
    assert_int_equal(disk->files->len, FIXTURE_FILES);
    assert_file_holds(file_named(disk, "notes_txt"), NOTES_TEXT, strlen(NOTES_TEXT));
    assert_file_holds(file_named(disk, "job_exe"), JOB_CODE, sizeof JOB_CODE);
    assert_random_file(file_named(disk, "table_dat"), TABLE_SIZE, TABLE);
    for (guint i = 0; i < FIXTURE_FILES; i++)
        assert_int_equal(((const FlxFile *)disk->files->pdata[i])->status, status);
}
