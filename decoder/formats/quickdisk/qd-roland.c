/* The Quick Disk of Roland's S-10 family of samplers, which has exactly Sharp's blocks. */
#include "formats/quickdisk/quickdisk.h"
#include "formats/sharp/mz-file.h"
#include "model/build.h"

#include <string.h>

#define MAKER "Roland"

/* Where Sharp has a comment, Roland names the machine: "Roland S10". NULL if no header does. */
static char *find_machine(const FlxDisk *disk)
{
    const FlxTrack *track = flx_disk_find_track(disk, 0, 0);
    for (guint i = 0; track && i < track->records->len; i++) {
        const uint8_t *header = qd_record_header(track->records->pdata[i]);
        const char *comment = header ? (const char *)header + mz_layout_quickdisk.comment : NULL;
        if (!comment || g_ascii_strncasecmp(comment, MAKER, strlen(MAKER)) != 0)
            continue;
        size_t length = 0;
        while (length < MZ_COMMENT_SIZE && g_ascii_isprint(comment[length]))
            length++;
        return g_strchomp(g_strndup(comment, length));
    }
    return NULL;
}

static bool claims(const FlxDisk *disk)
{
    g_autofree char *machine = find_machine(disk);
    return machine != NULL;
}

/* Its header calls it machine code, as Sharp's types go. */
static void classify(const FlxDisk *disk G_GNUC_UNUSED, FlxFile *file)
{
    file->kind = FLX_KIND_DATA;
    g_clear_pointer(&file->program, flx_program_free);
    g_clear_pointer(&file->hint, g_free);
    g_ptr_array_set_size(file->properties, 0);
}

static void read_files(FlxDisk *disk)
{
    qd_read_files(disk);
    for (guint i = 0; i < disk->files->len; i++)
        classify(disk, disk->files->pdata[i]);
    for (guint i = 0; i < disk->remnants->len; i++)
        classify(disk, disk->remnants->pdata[i]);

    g_autofree char *machine = find_machine(disk);
    if (machine)
        flx_properties_add(disk->properties, "Machine", "%s", machine);
    flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "other-maker", flx_place_of_disk(),
                     "This is a Roland sampler’s disk. Its blocks are read and checked as Sharp’s "
                     "are, but the sounds in them are not interpreted.");
}

const FlxFormat flx_format_roland_qd = {
    .medium = {"roland-qd", "Roland Quick Disk", "block", "Files", FLX_SHAPE_SPIRAL},
    .rank = 90,
    .carrier = "quickdisk",
    .claims = claims,
    .read_files = read_files,
    .classify = classify,
    .explain_reading = qd_explain_reading,
    .explain_file = mz_file_explain,
    .checksum = qd_checksum,
    .disk_converters = qd_disk_converters,
};
