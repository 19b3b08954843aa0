#include "model/build.h"

#include <string.h>

FlxProgram *flx_program_new(FlxCpu cpu)
{
    FlxProgram *program = g_new(FlxProgram, 1);
    *program = (FlxProgram){.cpu = cpu,
                            .blocks = g_array_new(FALSE, FALSE, sizeof(FlxLoadBlock)),
                            .entry = FLX_NONE,
                            .start = FLX_NONE};
    return program;
}

void flx_program_free(FlxProgram *program)
{
    if (!program)
        return;
    g_array_unref(program->blocks);
    g_free(program);
}

FlxFile *flx_file_new(const char *name)
{
    FlxFile *file = g_new0(FlxFile, 1);
    file->name = g_strdup(name);
    file->pieces = g_array_new(FALSE, FALSE, sizeof(FlxPiece));
    file->properties = flx_properties_new();
    return file;
}

void flx_file_free(FlxFile *file)
{
    if (!file)
        return;
    g_free(file->name);
    g_free(file->hint);
    g_bytes_unref(file->data);
    g_bytes_unref(file->header);
    g_array_unref(file->pieces);
    g_ptr_array_unref(file->properties);
    flx_program_free(file->program);
    g_datalist_clear(&file->memo);
    g_free(file);
}

static const FlxPiece *nth_piece(const FlxFile *file, guint index)
{
    return &g_array_index(file->pieces, FlxPiece, index);
}

static size_t size_of_pieces(const FlxFile *file)
{
    const FlxPiece *last = file->pieces->len ? nth_piece(file, file->pieces->len - 1) : NULL;
    return last ? last->file_offset + last->length : 0;
}

void flx_file_append(FlxFile *file, const FlxRecord *record, uint32_t offset, uint32_t length)
{
    const FlxPiece added = {record, size_of_pieces(file), offset, length, false};
    if (length)
        g_array_append_val(file->pieces, added);
}

const uint8_t *flx_piece_bytes(const FlxPiece *piece)
{
    g_return_val_if_fail(piece != NULL, NULL);

    const uint8_t *payload = piece->record ? flx_record_payload(piece->record) : NULL;
    if (!payload || (size_t)piece->record_offset + piece->length > piece->record->size)
        return NULL;
    return payload + piece->record_offset;
}

static FlxFileStatus record_status(const FlxPiece *part)
{
    switch (flx_piece_bytes(part) ? part->record->status : FLX_STATUS_MISSING) {
    case FLX_STATUS_GOOD:
        return FLX_FILE_INTACT;
    case FLX_STATUS_UNCHECKED:
        return FLX_FILE_UNCHECKED;
    case FLX_STATUS_RECOVERED:
        return FLX_FILE_RECOVERED;
    case FLX_STATUS_EDITED:
        return FLX_FILE_EDITED;
    case FLX_STATUS_GUESSED:
        return FLX_FILE_GUESSED;
    default:
        return FLX_FILE_DAMAGED;
    }
}

static FlxFileStatus piece_status(const FlxPiece *part)
{
    return MAX(record_status(part), part->guessed ? FLX_FILE_GUESSED : FLX_FILE_INTACT);
}

void flx_file_assemble(FlxFile *file)
{
    const size_t size = size_of_pieces(file);
    uint8_t *data = g_malloc0(size + 1); /* never NULL, even for an empty file */
    bool placed = false;
    file->status = FLX_FILE_INTACT;
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *part = nth_piece(file, i);
        const uint8_t *bytes = flx_piece_bytes(part);
        if (bytes)
            memcpy(data + part->file_offset, bytes, part->length);
        file->status = MAX(file->status, piece_status(part));
        if (part->record) {
            const FlxTrack *track = part->record->track;
            file->side = placed ? file->side : track->side;
            file->first_track = placed ? MIN(file->first_track, track->number) : track->number;
            file->last_track = placed ? MAX(file->last_track, track->number) : track->number;
            placed = true;
        }
    }
    g_bytes_unref(file->data);
    file->data = g_bytes_new_take(data, size);
}

const char *flx_file_kind_name(FlxFileKind kind)
{
    static const char *const names[] = {"data", "text", "program"};
    g_return_val_if_fail(kind < G_N_ELEMENTS(names), NULL);
    return names[kind];
}

const char *flx_file_status_name(FlxFileStatus status)
{
    static const char *const names[] = {"intact", "unchecked", "recovered",
                                        "edited", "guessed",   "damaged"};
    g_return_val_if_fail(status < G_N_ELEMENTS(names), NULL);
    return names[status];
}

const FlxPiece *flx_file_piece_at(const FlxFile *file, size_t offset)
{
    g_return_val_if_fail(file != NULL, NULL);

    guint low = 0;
    guint high = file->pieces->len;
    while (low < high) {
        const guint middle = (low + high) / 2;
        const FlxPiece *part = nth_piece(file, middle);
        if (offset < part->file_offset)
            high = middle;
        else if (offset >= part->file_offset + part->length)
            low = middle + 1;
        else
            return part;
    }
    return NULL;
}

const FlxPiece *flx_file_piece_of(const FlxFile *file, const FlxRecord *record)
{
    g_return_val_if_fail(file != NULL, NULL);

    for (guint i = 0; record && i < file->pieces->len; i++) {
        if (nth_piece(file, i)->record == record)
            return nth_piece(file, i);
    }
    return NULL;
}

GArray *flx_file_unsound_ranges(const FlxFile *file)
{
    g_return_val_if_fail(file != NULL, NULL);

    GArray *ranges = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *part = nth_piece(file, i);
        if (piece_status(part) >= FLX_FILE_GUESSED)
            flx_ranges_add(ranges, part->file_offset, part->length);
    }
    return ranges;
}

char *flx_file_sha256(const FlxFile *file)
{
    g_return_val_if_fail(file != NULL, NULL);
    return g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, file->data);
}
