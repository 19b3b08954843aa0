#include "shelf/snapshot.h"

#include "formats/catalog.h"
#include "model/build.h"

#include <string.h>

typedef struct {
    int32_t number;
    int32_t side;
    uint32_t state;
    uint32_t n_records;
} PackedTrack;

typedef struct {
    int32_t number;
    uint32_t size;
    float position;
    float sweep;
    uint8_t status;
    uint8_t role;      /* counted from 1 */
    uint8_t has_bytes; /* they come next among the bytes, */
    uint8_t has_doubt; /* and then as many FlxDoubts */
} PackedRecord;

typedef struct {
    uint32_t record; /* counted from 1, through the tracks */
    uint32_t offset;
    uint32_t length;
    uint32_t guessed;
} PackedPiece;

typedef struct {
    uint32_t line_length;
    int32_t entry;
    uint8_t kind;
    uint8_t status;
    uint8_t cpu;
    uint8_t has_program;
    uint8_t inferred;
    uint8_t remnant;
    uint8_t is_protected;
    uint8_t edited;
} PackedFile;

typedef struct {
    GByteArray *records;
    GByteArray *bytes;
    GPtrArray *roles;
    GHashTable *numbers; /* FlxRecord to a PackedPiece's `record` */
} Packer;

static GVariant *pack_bytes(const void *bytes, size_t size)
{
    return g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, bytes, size, 1);
}

static uint8_t pack_role(const Packer *packer, const char *role)
{
    guint index = packer->roles->len;
    if (role && !g_ptr_array_find_with_equal_func(packer->roles, role, g_str_equal, &index))
        g_ptr_array_add(packer->roles, (void *)role);
    return role && index < UINT8_MAX ? (uint8_t)(index + 1) : 0;
}

static void pack_record(const Packer *packer, const FlxRecord *record)
{
    const uint8_t *payload = flx_record_payload(record);
    const uint8_t *doubt = payload ? record->best->doubt : NULL;
    const PackedRecord packed = {
        .number = record->number,
        .size = record->size,
        .position = (float)record->position,
        .sweep = (float)record->sweep,
        .status = (uint8_t)record->status,
        .role = pack_role(packer, record->role),
        .has_bytes = payload != NULL,
        .has_doubt = doubt != NULL,
    };
    g_byte_array_append(packer->records, (const uint8_t *)&packed, sizeof packed);
    if (payload)
        g_byte_array_append(packer->bytes, payload, record->size);
    if (doubt)
        g_byte_array_append(packer->bytes, doubt + record->best->payload_offset, record->size);
    g_hash_table_insert(packer->numbers, (void *)record,
                        GSIZE_TO_POINTER(packer->records->len / sizeof packed));
}

static void pack_file(const Packer *packer, const FlxFile *file, GVariantBuilder *files)
{
    const FlxProgram *program = file->program;
    const PackedFile packed = {
        .line_length = file->line_length,
        .entry = program ? program->entry : FLX_NONE,
        .kind = (uint8_t)file->kind,
        .status = (uint8_t)file->status,
        .cpu = program ? (uint8_t)program->cpu : 0,
        .has_program = program != NULL,
        .inferred = file->inferred,
        .remnant = file->remnant,
        .is_protected = file->is_protected,
        .edited = file->edited,
    };
    g_autofree PackedPiece *pieces = g_new(PackedPiece, file->pieces->len);
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        const uint32_t record =
            GPOINTER_TO_UINT(g_hash_table_lookup(packer->numbers, piece->record));
        pieces[i] = (PackedPiece){record, piece->record_offset, piece->length, piece->guessed};
    }
    const guint n_blocks = program ? program->blocks->len : 0;
    g_variant_builder_add(
        files, "(sms@ay@ay@ay)", file->name, file->hint, pack_bytes(&packed, sizeof packed),
        pack_bytes(pieces, file->pieces->len * sizeof *pieces),
        pack_bytes(program ? program->blocks->data : NULL, n_blocks * sizeof(FlxLoadBlock)));
}

GVariant *flx_snapshot_pack(const FlxDisk *disk)
{
    g_autoptr(GByteArray) records = g_byte_array_new();
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_autoptr(GPtrArray) roles = g_ptr_array_new();
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    const Packer packer = {records, bytes, roles, numbers};
    g_autofree PackedTrack *tracks = g_new(PackedTrack, disk->tracks->len);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        tracks[i] = (PackedTrack){track->number, track->side, track->state, track->records->len};
        for (guint j = 0; j < track->records->len; j++)
            pack_record(&packer, track->records->pdata[j]);
    }

    GVariantBuilder files;
    g_variant_builder_init(&files, G_VARIANT_TYPE("a(smsayayay)"));
    for (guint i = 0; i < disk->files->len; i++)
        pack_file(&packer, disk->files->pdata[i], &files);
    for (guint i = 0; i < disk->remnants->len; i++)
        pack_file(&packer, disk->remnants->pdata[i], &files);
    return g_variant_ref_sink(g_variant_new(
        "(smssms@as@ay@ay@aya(smsayayay))", disk->name, disk->label, disk->medium->id,
        disk->charset, g_variant_new_strv((const char *const *)roles->pdata, roles->len),
        pack_bytes(tracks, disk->tracks->len * sizeof *tracks),
        pack_bytes(records->data, records->len), pack_bytes(bytes->data, bytes->len), &files));
}

/* What is left to unpack of one of a tuple's arrays of bytes. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
} Stream;

/* The bytes live as long as the tuple does, since that is in serialised form. */
static Stream open_stream(GVariant *tuple, size_t index)
{
    g_autoptr(GVariant) array = g_variant_get_child_value(tuple, index);
    return (Stream){g_variant_get_data(array), g_variant_get_size(array)};
}

static bool take(Stream *stream, void *into, size_t size)
{
    if (!size || size > stream->size)
        return false;
    memcpy(into, stream->bytes, size);
    *stream = (Stream){stream->bytes + size, stream->size - size};
    return true;
}

static FlxRecord *unpack_record(FlxTrack *track, const PackedRecord *packed, Stream *bytes)
{
    FlxRecord *record = flx_track_ensure_record(track, packed->number, packed->size);
    if (packed->has_bytes) {
        FlxReading *reading =
            flx_reading_new(NULL, NULL, packed->size, (FlxRange){0, packed->size});
        reading->status = packed->status;
        reading->doubt = packed->has_doubt ? g_malloc0(packed->size) : NULL;
        take(bytes, reading->frame, packed->size);
        if (reading->doubt)
            take(bytes, reading->doubt, packed->size);
        g_ptr_array_add(record->readings, reading);
        record->best = reading;
    }
    record->status = packed->status;
    record->position = packed->position;
    record->sweep = packed->sweep;
    return record;
}

enum { ROLES = 4, TRACKS, RECORDS, BYTES, FILES };

/* Gives all the records, after a NULL. */
static GPtrArray *unpack_tracks(FlxDisk *disk, GVariant *content)
{
    g_autoptr(GVariant) listed = g_variant_get_child_value(content, ROLES);
    gsize n_roles = 0;
    g_autofree const char **roles = g_variant_get_strv(listed, &n_roles);
    for (gsize i = 0; i < n_roles; i++)
        roles[i] = g_intern_string(roles[i]);

    Stream tracks = open_stream(content, TRACKS);
    Stream records = open_stream(content, RECORDS);
    Stream bytes = open_stream(content, BYTES);
    GPtrArray *all = g_ptr_array_new();
    g_ptr_array_add(all, NULL);
    for (PackedTrack packed; take(&tracks, &packed, sizeof packed);) {
        FlxTrack *track = flx_disk_ensure_track(disk, packed.number, packed.side);
        track->state = packed.state;
        PackedRecord next;
        for (uint32_t i = 0; i < packed.n_records && take(&records, &next, sizeof next); i++) {
            FlxRecord *record = unpack_record(track, &next, &bytes);
            record->role = next.role && next.role <= n_roles ? roles[next.role - 1] : NULL;
            g_ptr_array_add(all, record);
        }
    }
    return all;
}

static FlxFile *unpack_file(GVariant *tuple, const GPtrArray *records)
{
    const char *name = NULL;
    g_variant_get_child(tuple, 0, "&s", &name);
    FlxFile *file = flx_file_new(name);
    g_variant_get_child(tuple, 1, "ms", &file->hint);
    Stream facts = open_stream(tuple, 2);
    Stream pieces = open_stream(tuple, 3);
    Stream blocks = open_stream(tuple, 4);
    for (PackedPiece piece; take(&pieces, &piece, sizeof piece);) {
        flx_file_append(file, piece.record < records->len ? records->pdata[piece.record] : NULL,
                        piece.offset, piece.length);
        if (piece.length)
            g_array_index(file->pieces, FlxPiece, file->pieces->len - 1).guessed = piece.guessed;
    }
    flx_file_assemble(file);

    PackedFile packed = {0};
    take(&facts, &packed, sizeof packed);
    file->line_length = packed.line_length;
    file->kind = packed.kind;
    file->status = packed.status;
    file->inferred = packed.inferred;
    file->remnant = packed.remnant;
    file->is_protected = packed.is_protected;
    file->edited = packed.edited;
    if (packed.has_program) {
        file->program = flx_program_new(packed.cpu);
        file->program->entry = packed.entry;
        g_array_append_vals(file->program->blocks, blocks.bytes,
                            (guint)(blocks.size / sizeof(FlxLoadBlock)));
    }
    return file;
}

static void set_format(FlxDisk *disk, const char *id, const char *charset)
{
    const FlxFormat *format = flx_format_find(id);
    disk->format = format ? format : &flx_format_unknown;
    disk->medium = &disk->format->medium;
    for (const FlxCharset *set = disk->format->charsets; set && set->choice.id; set++) {
        if (g_strcmp0(set->choice.id, charset) == 0) {
            disk->characters = set;
            disk->charset = set->choice.id;
        }
    }
}

FlxDisk *flx_snapshot_unpack(GVariant *packed, const char *path)
{
    FlxDisk *disk = flx_disk_new();
    const char *format = NULL;
    const char *charset = NULL;
    g_variant_get_data(packed); /* serialises it */
    g_variant_get_child(packed, 0, "s", &disk->name);
    g_variant_get_child(packed, 1, "ms", &disk->label);
    g_variant_get_child(packed, 2, "&s", &format);
    g_variant_get_child(packed, 3, "m&s", &charset);
    set_format(disk, format, charset);
    disk->paths = g_strdupv((char *[]){(char *)path, NULL});
    disk->input = flx_input_new(disk->name);
    g_strfreev(disk->input->paths);
    disk->input->paths = g_strdupv(disk->paths);

    g_autoptr(GPtrArray) records = unpack_tracks(disk, packed);
    g_autoptr(GVariant) files = g_variant_get_child_value(packed, FILES);
    for (gsize i = 0; i < g_variant_n_children(files); i++) {
        g_autoptr(GVariant) file = g_variant_get_child_value(files, i);
        flx_disk_add_file(disk, unpack_file(file, records));
    }
    flx_disk_finish(disk);
    return disk;
}
