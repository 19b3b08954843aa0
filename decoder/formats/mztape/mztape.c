/* The files of a Sharp MZ tape. */
#include "formats/mztape/mztape.h"

#include "formats/sharp/mz-characters.h"
#include "formats/sharp/mz-file.h"
#include "model/build.h"
#include "model/bytes.h"

/* NULL unless the record is a header. */
static const uint8_t *header_of(const FlxRecord *record)
{
    const bool is_header =
        record->role == mztape_header_role && record->size == MZ_TAPE_HEADER_SIZE;
    return is_header ? flx_record_payload(record) : NULL;
}

static const FlxCharset *choose_charset(const FlxDisk *disk)
{
    const FlxTrack *tape = flx_disk_find_track(disk, 0, 0);
    bool japanese = false;
    for (guint i = 0; tape && i < tape->records->len; i++) {
        const uint8_t *bytes = header_of(tape->records->pdata[i]);
        const MzHeader header = bytes ? mz_header_unpack(&mz_layout_tape, bytes) : (MzHeader){0};
        japanese |= mz_looks_japanese(header.name, mz_header_name_length(&header));
    }
    return mz_charset(japanese);
}

static void classify(const FlxDisk *disk, FlxFile *file)
{
    mz_file_classify(disk, &mz_layout_tape, file);
}

static void add_file(FlxDisk *disk, const FlxRecord *header, const FlxRecord *body)
{
    FlxFile *file = mz_file_new(disk, &mz_layout_tape, header_of(header));
    g_bytes_unref(file->header);
    file->header = g_bytes_new(header_of(header), MZ_TAPE_HEADER_SIZE);
    flx_file_append(file, body, 0, body->size);
    flx_file_assemble(file);
    mz_file_take_after(file, header);
    classify(disk, file);
    mz_file_check(disk, file, flx_place_of_record(header));
    if (body->status == FLX_STATUS_GUESSED) {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "rival-readings",
                         flx_place_of_record(body),
                         "The sources disagree on “%s”, and none has a checksum.", file->name);
    }
    flx_disk_add_file(disk, file);
}

static void add_remnant(FlxDisk *disk, const FlxRecord *record)
{
    g_autofree char *name = g_strdup_printf("BLOCK-%d", record->number);
    FlxFile *file = flx_file_new(name);
    file->inferred = file->remnant = true;
    flx_file_append(file, record, 0, record->size);
    flx_file_assemble(file);
    classify(disk, file);
    flx_disk_add_file(disk, file);
}

/* Each block takes its share of the tape, after a gap. */
static void lay_out(const FlxTrack *tape)
{
    enum { GAP = 256 }; /* bytes */
    double total = 0;
    for (guint i = 0; i < tape->records->len; i++)
        total += GAP + MAX(((const FlxRecord *)tape->records->pdata[i])->size, 1);
    double position = 0;
    for (guint i = 0; i < tape->records->len; i++) {
        FlxRecord *record = tape->records->pdata[i];
        record->position = position + GAP / 2.0 / total;
        record->sweep = MAX(record->size, 1) / total;
        position += record->sweep + GAP / total;
    }
}

static void read_files(FlxDisk *disk)
{
    const FlxTrack *tape = flx_disk_ensure_track(disk, 0, 0);
    lay_out(tape);
    for (guint i = 0; i < tape->records->len; i++) {
        const FlxRecord *record = tape->records->pdata[i];
        if (header_of(record) && i + 1 < tape->records->len)
            add_file(disk, record, tape->records->pdata[++i]);
        else
            add_remnant(disk, record);
    }
    flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "no-checksums", flx_place_of_disk(),
                     "A tape file stores no checksums, so its bytes cannot be checked.");
}

static void explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                            GArray *spans)
{
    if (header_of(record) && reading->payload_size == MZ_TAPE_HEADER_SIZE) {
        const size_t rest = (size_t)mz_layout_tape.comment + MZ_COMMENT_SIZE;
        mz_header_explain(disk, &mz_layout_tape, reading->frame, 0, spans);
        flx_spans_add(spans, rest, MZ_TAPE_HEADER_SIZE - rest, FLX_SPAN_FIELD,
                      "More comment, for which a disk has no room");
    } else if (!mz_file_explain_piece(record, reading, spans)) {
        flx_spans_add(spans, 0, reading->payload_size, FLX_SPAN_PAYLOAD, "Data");
    }
}

static bool has_header(const FlxFile *file)
{
    return file->header && g_bytes_get_size(file->data) <= UINT16_MAX;
}

static GBytes *convert_to_mzf(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file,
                              GError **error G_GNUC_UNUSED)
{
    size_t size = 0;
    const uint8_t *data = g_bytes_get_data(file->data, &size);
    GByteArray *mzf = g_bytes_unref_to_array(g_bytes_ref(file->header));
    flx_put_le16(mzf->data + mz_layout_tape.size, (uint32_t)size);
    return g_byte_array_free_to_bytes(g_byte_array_append(mzf, data, (guint)size));
}

static const FlxFileConverter file_converters[] = {
    {{"mzf", "MZF tape file", ".mzf"}, has_header, convert_to_mzf},
    {{NULL, NULL, NULL}, NULL, NULL},
};

const FlxFormat flx_format_mztape = {
    .medium = {"mztape", "Sharp MZ tape", "block", "Files", FLX_SHAPE_SPIRAL},
    .rank = 32,
    .choose_charset = choose_charset,
    .read_files = read_files,
    .classify = classify,
    .explain_reading = explain_reading,
    .explain_file = mz_file_explain,
    .charsets = mz_charsets,
    .file_converters = file_converters,
    .disk_converters = mztape_disk_converters,
};
