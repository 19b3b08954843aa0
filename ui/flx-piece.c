#include "flx-piece.h"

FlxStatus flx_piece_worth(const FlxPiece *piece)
{
    const FlxRecord *record = piece->record;
    if (!record || !flx_record_payload(record) ||
        (size_t)piece->record_offset + piece->length > record->size)
        return FLX_STATUS_MISSING;
    return piece->guessed && flx_status_is_sound(record->status) ? FLX_STATUS_GUESSED
                                                                 : record->status;
}

FlxRange flx_record_share(const FlxFile *file, const FlxRecord *record)
{
    const FlxPiece *piece = flx_file_piece_of(file, record);
    return piece ? (FlxRange){piece->file_offset, piece->length} : (FlxRange){0};
}
