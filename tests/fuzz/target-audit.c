/* The input is an audit file. Its edits are applied to a disk of each medium, whatever hashes it
 * names. */
#include "exercise.h"
#include "images.h"
#include "targets.h"

#include "audit/private.h"

static const char *const samples[] = {
    "q1.bin", "q1-without-index.scp", "qlay.mdv", "disk.qdf", "mz80k.img", "fat12.d88", "tape.mzt"};

static const FlxDisk *sample_disk(size_t index)
{
    static FlxDisk *disks[G_N_ELEMENTS(samples)];
    if (!disks[index])
        disks[index] =
            flx_disk_open_bytes(samples[index], find_image(samples[index])->bytes, NULL, NULL);
    return disks[index];
}

static GBytes *make_seed(const FlxDisk *disk)
{
    const FlxFile *file = disk->files->pdata[0];
    const FlxRecord *record = g_array_index(file->pieces, FlxPiece, 0).record;
    const FlxPlace place = flx_place_of_record(record);
    g_autoptr(GBytes) payload = g_bytes_new(flx_record_payload(record), record->size);
    const FlxEdit edits[] = {
        {FLX_EDIT_RECORD, place, .text = "typed", .payload = payload},
        {FLX_EDIT_TRACK, flx_place_of_track(record->track), .cell_ns = 1142.5, .record_size = 255},
        {FLX_EDIT_FILE, flx_place_of_disk(), file->name, "LÖNER", .has_bounds = true, place, place},
        {FLX_EDIT_NOTE, flx_place_of_disk(), file->name, .text = "See the \"sleeve\".\n"},
        {FLX_EDIT_NOTE, place, .text = "Mould."},
    };
    g_autoptr(FlxAudit) audit = flx_audit_new(disk);
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++)
        flx_audit_put(audit, &(FlxAuditEntry){.edit = edits[i]});
    return g_string_free_to_bytes(flx_audit_print(audit, disk));
}

static void add_seeds(const Target *target G_GNUC_UNUSED, GPtrArray *seeds)
{
    for (size_t i = 0; i < G_N_ELEMENTS(samples); i++)
        g_ptr_array_add(seeds, make_seed(sample_disk(i)));
}

static void run(const Target *target G_GNUC_UNUSED, GBytes *input)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(input, &size);
    g_autoptr(FlxAudit) parsed = flx_audit_parse(bytes, size, NULL);
    if (!parsed)
        return;

    const FlxDisk *sample = sample_disk(g_bytes_hash(input) / 7 % G_N_ELEMENTS(samples));
    flx_audit_check(parsed, sample, NULL);
    g_autoptr(FlxAudit) audit = flx_audit_new(sample);
    for (uint32_t i = 0; i < flx_audit_count(parsed); i++) {
        flx_audit_put(audit, parsed->edits->pdata[i]);
        g_free(flx_edit_describe(sample, flx_audit_edit(parsed, i)));
    }

    /* What is saved must load again. */
    g_autoptr(GString) text = flx_audit_print(audit, sample);
    g_autoptr(FlxAudit) again = flx_audit_parse((const uint8_t *)text->str, text->len, NULL);
    g_assert(again && flx_audit_count(again) == flx_audit_count(audit));

    g_autoptr(FlxDisk) disk =
        flx_disk_redecode(sample, &(FlxOptions){.threads = 1, .audit = audit}, NULL);
    g_assert(disk);
    exercise_disk(disk, input);
}

const Target audit_targets[] = {{"audit", NULL, add_seeds, run}, {0}};
