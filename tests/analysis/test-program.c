#include "analysis/toy-disk.h"

#include <fluxlens/program.h>

static FlxFile *add_program(FlxDisk *disk, int32_t records, const FlxLoadBlock *blocks, guint count,
                            int32_t entry)
{
    FlxFile *file = toy_add_file(disk, "PROG", 1, 0, records);
    file->program = flx_program_new(FLX_CPU_Z80);
    file->program->entry = entry;
    g_array_append_vals(file->program->blocks, blocks, count);
    return file;
}

static void maps_overlaps_and_holes(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = toy_disk_new("map");
    toy_add_record(disk, 1, 0, "ABCDCDXY", FLX_STATUS_GOOD);
    toy_add_record(disk, 1, 1, "12345678", FLX_STATUS_BAD);
    const FlxLoadBlock blocks[] = {{0, 4, 0x100}, {4, 2, 0x102}, {6, 1, 0x100}, {8, 8, 0x110}};
    g_autoptr(GArray) map = flx_program_map(add_program(disk, 2, blocks, 4, FLX_NONE));

    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < map->len; i++) {
        const FlxRegion *region = &g_array_index(map, FlxRegion, i);
        g_string_append_printf(text, "%X+%u %s%s;", region->address, region->length,
                               flx_region_kind_name(region->kind), region->sound ? "" : "!");
    }
    assert_string_equal(text->str,
                        "100+1 conflict;101+1 loaded;102+2 overlap;104+12 hole;110+8 loaded!;");
}

static void follows_the_flow(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = toy_disk_new("flow");
    toy_add_record(disk, 1, 0, "\x18\x05READY\xcd", FLX_STATUS_GOOD);
    toy_add_record(disk, 1, 1, "\x0d\x43\xc9\x01\x02\xaf\xc9\xff", FLX_STATUS_GUESSED);
    const FlxFile *file = add_program(disk, 2, &(FlxLoadBlock){0, 16, 0x4300}, 1, 0x4300);
    g_autoptr(GArray) listing = flx_program_listing(disk, file, FLX_LISTING_FOLLOW);

    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < listing->len; i++) {
        const FlxLine *line = &g_array_index(listing, FlxLine, i);
        g_string_append_printf(text, "%s%s r%d%s;", line->is_target ? ">" : "", line->text,
                               line->record->number, line->sound ? "" : "!");
    }
    assert_string_equal(text->str, ">jr 4307h r0;defm \"READY\" r0;>call 430Dh r0!;ret r1!;"
                                   "defb 01h,02h r1!;>xor a r1!;ret r1!;defb 0FFh r1!;");
    assert_int_equal(flx_listing_find(listing, 0x4309), 2);
    assert_int_equal(flx_listing_find(listing, 0x4310), FLX_NONE);

    g_autoptr(GArray) all = flx_program_listing(disk, file, FLX_LISTING_ALL_CODE);
    assert_string_equal(g_array_index(all, FlxLine, 1).text, "ld d,d");
    assert_false(g_array_index(all, FlxLine, 1).is_reached);
}

/* Blocks that overlap, wrap round memory or run past the file. */
static void lists_each_loaded_byte_once(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    for (int round = 0; round < 300; round++) {
        g_autoptr(FlxDisk) disk = toy_disk_new("noise");
        FlxLoadBlock blocks[6];
        for (int32_t i = 0; i < 6; i++) {
            const uint32_t noise[] = {g_rand_int(random), g_rand_int(random)};
            toy_add_record(disk, 1, i, (const char *)noise, FLX_STATUS_GOOD);
            blocks[i] = (FlxLoadBlock){g_rand_int(random) % 52, g_rand_int(random) % 30,
                                       (0xffe0 + g_rand_int(random) % 64) & 0xffff};
        }
        const FlxFile *file = add_program(disk, 6, blocks, 6, (int32_t)blocks[0].address);
        g_autoptr(GArray) map = flx_program_map(file);
        g_autoptr(GArray) listing = flx_program_listing(disk, file, (FlxListingFlags)(round % 2));

        int64_t unlisted = 0;
        for (guint i = 0; i < map->len; i++) {
            const FlxRegion *region = &g_array_index(map, FlxRegion, i);
            unlisted += region->kind == FLX_REGION_HOLE ? 0 : region->length;
        }
        for (guint i = 0; i < listing->len; i++) {
            const FlxLine *line = &g_array_index(listing, FlxLine, i);
            assert_memory_equal((const uint8_t *)g_bytes_get_data(file->data, NULL) +
                                    line->file_bytes.offset,
                                line->bytes, MIN(line->file_bytes.length, FLX_LINE_MAX_BYTES));
            unlisted -= line->length;
        }
        assert_int_equal(unlisted, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(maps_overlaps_and_holes),
        cmocka_unit_test(follows_the_flow),
        cmocka_unit_test(lists_each_loaded_byte_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
