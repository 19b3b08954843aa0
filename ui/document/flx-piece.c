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
