/* What is in a file. */
#include "formats/content.h"
#include "formats/microdrive/mdv-format.h"
#include "model/build.h"
#include "model/bytes.h"

enum {
    JOB_FLAG = 0x4afb, /* a job starts with a jump, this word and its name */
    JOB_FLAG_OFFSET = 6,
    JOB_NAME_LENGTH = 8,
    JOB_NAME = 10,
    MAX_JOB_NAME = 48,
};

/* The length of the name in a job's header, or 0 when there is none. */
static size_t job_name_length(const uint8_t *bytes, size_t size)
{
    if (size < JOB_NAME || flx_be16(bytes + JOB_FLAG_OFFSET) != JOB_FLAG)
        return 0;
    const size_t length = flx_be16(bytes + JOB_NAME_LENGTH);
    return length <= MAX_JOB_NAME && flx_fits(size, JOB_NAME, length) ? length : 0;
}

void mdv_classify(const FlxDisk *disk, FlxFile *file)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    const uint8_t *header = file->header ? g_bytes_get_data(file->header, NULL) : NULL;
    const uint8_t type = header ? header[QDOS_TYPE] : QDOS_TYPE_DATA;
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
    mdv_explain_host_fields(file, spans);
    if (job_name) {
        g_autofree char *name = flx_decode_name(disk, bytes + JOB_NAME, job_name);
        flx_spans_add(spans, 0, JOB_FLAG_OFFSET, FLX_SPAN_ADDRESS, "Jump to the start of the job");
        flx_spans_add(spans, JOB_FLAG_OFFSET, 2, FLX_SPAN_MARK, "Job flag %04X", JOB_FLAG);
        flx_spans_add(spans, JOB_NAME_LENGTH, 2, FLX_SPAN_LENGTH, "Name length %zu", job_name);
        flx_spans_add(spans, JOB_NAME, job_name, FLX_SPAN_FIELD, "Job name “%s”", name);
    }
}
