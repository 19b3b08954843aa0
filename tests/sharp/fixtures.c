#include "sharp/fixtures.h"

#include <fluxlens/audit.h>
#include <fluxlens/explain.h>

const MzSource *sample_sources(void)
{
    static uint8_t noise[4096];
    static uint8_t text[3500];
    static const MzSource sources[N_SOURCES] = {
        [FIRST] = {"FIRST", MZ_TYPE_OBJ, 0x1200, 0x1234, noise, 2000},
        [SECOND] = {"Second", MZ_TYPE_OBJ, 0x4000, 0x4000, noise + 2000, 2000},
        [NOTES] = {"NOTES", MZ_TYPE_BSD, 0, 0, text, sizeof text},
        [LAST] = {"LAST", MZ_TYPE_OBJ, 0x2000, 0x2000, noise + 4000, 90},
    };
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (uint8_t)g_rand_int(rand);
    for (size_t i = 0; i < sizeof text; i++)
        text[i] = i % 20 == 19 ? '\r' : (uint8_t)g_rand_int_range(rand, 'A', 'Z');
    return sources;
}

const FlxFile *file_at(const FlxDisk *disk, guint index)
{
    assert_true(index < disk->files->len);
    return disk->files->pdata[index];
}

const FlxRecord *record_at(const FlxDisk *disk, int32_t track, int32_t side, int32_t number)
{
    const FlxRecord *record = flx_disk_find_record(disk, (FlxPlace){track, side, number});
    assert_non_null(record);
    return record;
}

void assert_file(const FlxDisk *disk, const MzSource *source, FlxFileStatus status)
{
    const FlxFile *file = flx_disk_find_file(disk, source->name);
    assert_non_null(file);
    assert_string_equal(flx_file_status_name(file->status), flx_file_status_name(status));
    assert_int_equal(g_bytes_get_size(file->data), source->size);
    if (status == FLX_FILE_DAMAGED)
        assert_sound_bytes_right(file, source);
    else
        assert_memory_equal(g_bytes_get_data(file->data, NULL), source->data, source->size);
}

void assert_all_files(const FlxDisk *disk, FlxFileStatus status)
{
    assert_int_equal(disk->files->len, N_SOURCES);
    for (size_t i = 0; i < N_SOURCES; i++)
        assert_file(disk, &sample_sources()[i], status);
}

size_t assert_sound_bytes_right(const FlxFile *file, const MzSource *source)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    g_autoptr(GArray) ranges = flx_file_unsound_ranges(file);
    g_array_append_vals(ranges, &(FlxRange){size, 0}, 1);

    size_t from = 0;
    size_t unsound = 0;
    for (guint i = 0; i < ranges->len; i++) {
        const FlxRange range = g_array_index(ranges, FlxRange, i);
        if (range.offset > from) {
            assert_true(range.offset <= source->size);
            assert_memory_equal(bytes + from, source->data + from, range.offset - from);
        }
        from = range.offset + range.length;
        unsound += range.length;
    }
    return unsound;
}

static void assert_files_usable(const FlxDisk *disk, const GPtrArray *files)
{
    for (guint i = 0; i < files->len; i++) {
        const FlxFile *file = files->pdata[i];
        const size_t size = g_bytes_get_size(file->data);
        g_autoptr(GArray) spans = flx_explain_file(disk, file);
        g_autoptr(GBytes) mzf = flx_file_convert(disk, file, "mzf", NULL);
        assert_true(g_utf8_validate(file->name, -1, NULL));
        assert_int_equal(spans->len, size ? 1 : 0);
        assert_true(mzf || size > UINT16_MAX);
    }
}

void assert_usable(const FlxDisk *disk)
{
    for (guint t = 0; t < disk->tracks->len; t++) {
        const FlxTrack *track = disk->tracks->pdata[t];
        for (guint i = 0; i < track->records->len; i++) {
            const FlxRecord *record = track->records->pdata[i];
            g_autoptr(GArray) spans =
                record->best ? flx_explain_reading(disk, record, record->best) : NULL;
            assert_true(!spans || spans->len);
            assert_true(record->position > -1e-9 && record->position <= 1);
        }
    }
    assert_files_usable(disk, disk->files);
    assert_files_usable(disk, disk->remnants);
}

bool has_span(const FlxDisk *disk, const FlxRecord *record, const char *label)
{
    g_autoptr(GArray) spans = flx_explain_reading(disk, record, record->best);
    for (guint i = 0; i < spans->len; i++) {
        if (g_str_equal(g_array_index(spans, FlxSpan, i).label, label))
            return true;
    }
    return false;
}

FlxDisk *open_taking(const char *name, GBytes *bytes)
{
    g_autoptr(GBytes) owned = bytes;
    return open_bytes(name, owned);
}

void assert_refused(const char *name, GBytes *bytes, FlxError code, const char *cause)
{
    g_autoptr(GBytes) owned = bytes;
    g_autoptr(GError) error = NULL;
    assert_null(flx_disk_open_bytes(name, owned, NULL, &error));
    assert_true(g_error_matches(error, FLX_ERROR, (int)code));
    assert_contains(error->message, cause);
}

FlxDisk *with_edit(const FlxDisk *disk, FlxPlace place, const uint8_t *payload, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(payload, size);
    g_autoptr(FlxAudit) before = disk->audit ? flx_audit_ref(disk->audit) : flx_audit_new(disk);
    g_autoptr(FlxAudit) audit =
        flx_audit_with(before, &(FlxEdit){FLX_EDIT_RECORD, place, .payload = bytes});
    FlxDisk *edited = flx_disk_redecode(disk, &(FlxOptions){.audit = audit}, NULL);
    assert_non_null(edited);
    return edited;
}

FlxDisk *reopen_as(const FlxDisk *disk, const char *form, FlxConvertFlags flags, GString *account)
{
    g_autoptr(GString) ignored = g_string_new(NULL);
    GBytes *bytes = flx_disk_convert(disk, form, flags, account ? account : ignored, NULL);
    assert_non_null(bytes);
    return open_taking("converted", bytes);
}

GBytes *load_corpus(const char *relative)
{
    g_autofree char *path = corpus_path(relative);
    char *data = NULL;
    size_t size = 0;
    assert_true(g_file_get_contents(path, &data, &size, NULL));
    return g_bytes_new_take(data, size);
}
