#include "flx-piece.h"

FlxStatus flx_piece_worth(const FlxPiece *piece)
{
    if (!flx_piece_bytes(piece))
        return FLX_STATUS_MISSING;
    const FlxStatus status = piece->record->status;
    return piece->guessed && flx_status_is_sound(status) ? FLX_STATUS_GUESSED : status;
}

FlxRange flx_record_share(const FlxFile *file, const FlxRecord *record)
{
    const FlxPiece *piece = flx_file_piece_of(file, record);
    return piece ? (FlxRange){piece->file_offset, piece->length} : (FlxRange){0};
}

const FlxPiece *flx_file_first_damage(const FlxFile *file)
{
    const FlxPiece *guessed = NULL;
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        const FlxStatus worth = flx_piece_worth(piece);
        if (worth == FLX_STATUS_GUESSED)
            guessed = guessed ? guessed : piece;
        else if (!flx_status_is_sound(worth))
            return piece;
    }
    return guessed;
}
