/* What is in a file, and the forms in which emulators take it. */
#include "formats/content.h"
#include "formats/microdrive/mdv-format.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

/* Host file systems have no place for a QDOS header, so emulators put part of it in the file. */
static const char PREFIX_SIGNATURE[] = "]!QDOS File Header";
static const char TRAILER_SIGNATURE[] = "XTcc";

enum {
    PREFIX_WORDS = sizeof PREFIX_SIGNATURE, /* offset of its length in words, after a NUL */
    PREFIX_FIELDS_SIZE = QDOS_NAME_LENGTH - QDOS_ACCESS,
    PREFIX_SIZE = PREFIX_WORDS + 1 + PREFIX_FIELDS_SIZE,
    TRAILER_DATASPACE = sizeof TRAILER_SIGNATURE - 1,
    TRAILER_SIZE = TRAILER_DATASPACE + sizeof(uint32_t),

    JOB_FLAG = 0x4afb, /* a job starts with a jump, this word and its name */
    JOB_FLAG_OFFSET = 6,
    JOB_NAME_LENGTH = 8,
    JOB_NAME = 10,
    MAX_JOB_NAME = 48,
};

bool mdv_file_has_prefix(const FlxFile *file)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    return size >= PREFIX_SIZE && memcmp(bytes, PREFIX_SIGNATURE, sizeof PREFIX_SIGNATURE) == 0;
}

static bool has_trailer(const uint8_t *bytes, size_t size)
{
    return size >= TRAILER_SIZE &&
           memcmp(bytes + size - TRAILER_SIZE, TRAILER_SIGNATURE, TRAILER_DATASPACE) == 0;
}

/* The length of the name in a job's header, or 0 when there is none. */
static size_t job_name_length(const uint8_t *bytes, size_t size)
{
    if (size < JOB_NAME || flx_be16(bytes + JOB_FLAG_OFFSET) != JOB_FLAG)
        return 0;
    const size_t length = flx_be16(bytes + JOB_NAME_LENGTH);
    return length <= MAX_JOB_NAME && flx_fits(size, JOB_NAME, length) ? length : 0;
}

static const uint8_t *header_of(const FlxFile *file)
{
    return file->header ? g_bytes_get_data(file->header, NULL) : NULL;
}

void mdv_classify(const FlxDisk *disk, FlxFile *file)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    const uint8_t type = file->header ? header_of(file)[QDOS_TYPE] : QDOS_TYPE_DATA;
    const size_t job_name = job_name_length(bytes, size);

    g_clear_pointer(&file->hint, g_free);
    if (type == QDOS_TYPE_EXECUTABLE || type == QDOS_TYPE_RELOCATABLE) {
        file->kind = FLX_KIND_PROGRAM;
        file->hint = job_name ? flx_content_quote(disk, bytes + JOB_NAME, job_name) : NULL;
    } else if (flx_content_is_text(disk, file)) {
        file->kind = FLX_KIND_TEXT;
        file->hint = flx_content_first_line(disk, bytes, size);
    } else {
        file->kind = FLX_KIND_DATA;
    }
}

void mdv_explain_file(const FlxDisk *disk, const FlxFile *file, GArray *spans)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    const size_t job_name = job_name_length(bytes, size);
    if (mdv_file_has_prefix(file)) {
        flx_spans_add(spans, 0, 2 * (size_t)bytes[PREFIX_WORDS], FLX_SPAN_FIELD,
                      "An emulator's QDOS File Header");
    } else if (job_name) {
        g_autofree char *name = flx_decode_name(disk, bytes + JOB_NAME, job_name);
        flx_spans_add(spans, 0, JOB_FLAG_OFFSET, FLX_SPAN_ADDRESS, "Jump to the start of the job");
        flx_spans_add(spans, JOB_FLAG_OFFSET, 2, FLX_SPAN_MARK, "Job flag %04X", JOB_FLAG);
        flx_spans_add(spans, JOB_NAME_LENGTH, 2, FLX_SPAN_LENGTH, "Name length %zu", job_name);
        flx_spans_add(spans, JOB_NAME, job_name, FLX_SPAN_FIELD, "Job name “%s”", name);
    }
    if (has_trailer(bytes, size)) {
        flx_spans_add(spans, size - TRAILER_SIZE, TRAILER_SIZE, FLX_SPAN_FIELD,
                      "XTcc trailer: dataspace %u",
                      flx_be32(bytes + size - TRAILER_SIZE + TRAILER_DATASPACE));
    }
}

static bool has_header(const FlxFile *file)
{
    return file->header != NULL;
}

static bool is_executable(const FlxFile *file)
{
    return has_header(file) && header_of(file)[QDOS_TYPE] == QDOS_TYPE_EXECUTABLE;
}

static GBytes *with_prefix(G_GNUC_UNUSED const FlxDisk *disk, const FlxFile *file,
                           G_GNUC_UNUSED GError **error)
{
    /* A prefix that was copied to the cartridge by mistake holds the type that the file lost. */
    if (mdv_file_has_prefix(file))
        return g_bytes_ref(file->data);

    GByteArray *out = g_bytes_unref_to_array(g_bytes_ref(file->data));
    uint8_t prefix[PREFIX_SIZE];
    memcpy(prefix, PREFIX_SIGNATURE, sizeof PREFIX_SIGNATURE);
    prefix[PREFIX_WORDS] = PREFIX_SIZE / 2;
    memcpy(prefix + PREFIX_WORDS + 1, header_of(file) + QDOS_ACCESS, PREFIX_FIELDS_SIZE);
    return g_byte_array_free_to_bytes(g_byte_array_prepend(out, prefix, sizeof prefix));
}

static GBytes *with_trailer(G_GNUC_UNUSED const FlxDisk *disk, const FlxFile *file,
                            G_GNUC_UNUSED GError **error)
{
    GByteArray *out = g_bytes_unref_to_array(g_bytes_ref(file->data));
    g_byte_array_append(out, (const uint8_t *)TRAILER_SIGNATURE, TRAILER_DATASPACE);
    g_byte_array_append(out, header_of(file) + QDOS_DATASPACE, sizeof(uint32_t));
    return g_byte_array_free_to_bytes(out);
}

const FlxFileConverter mdv_file_converters[] = {
    {{"qdos", "With QDOS header, for emulators", ""}, has_header, with_prefix},
    {{"xtcc", "With XTcc trailer, for emulators", ""}, is_executable, with_trailer},
    {{NULL, NULL, NULL}, NULL, NULL},
};
