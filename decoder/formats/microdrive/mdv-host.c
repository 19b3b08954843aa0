/* Host file systems have no place for a QDOS header, so emulators put part of it in the file. */
#include "formats/microdrive/mdv-format.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

static const char PREFIX_SIGNATURE[] = "]!QDOS File Header";
static const char TRAILER_SIGNATURE[] = "XTcc";

enum {
    PREFIX_WORDS = sizeof PREFIX_SIGNATURE, /* offset of its length in words, after a NUL */
    PREFIX_FIELDS_SIZE = QDOS_NAME_LENGTH - QDOS_ACCESS,
    PREFIX_SIZE = PREFIX_WORDS + 1 + PREFIX_FIELDS_SIZE,
    TRAILER_DATASPACE = sizeof TRAILER_SIGNATURE - 1,
    TRAILER_SIZE = TRAILER_DATASPACE + sizeof(uint32_t),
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

void mdv_explain_host_fields(const FlxFile *file, GArray *spans)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    if (mdv_file_has_prefix(file)) {
        flx_spans_add(spans, 0, 2 * (size_t)bytes[PREFIX_WORDS], FLX_SPAN_FIELD,
                      "An emulator's QDOS File Header");
    }
    if (has_trailer(bytes, size)) {
        flx_spans_add(spans, size - TRAILER_SIZE, TRAILER_SIZE, FLX_SPAN_FIELD,
                      "XTcc trailer: dataspace %u",
                      flx_be32(bytes + size - TRAILER_SIZE + TRAILER_DATASPACE));
    }
}

static const uint8_t *header_of(const FlxFile *file)
{
    return g_bytes_get_data(file->header, NULL);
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
