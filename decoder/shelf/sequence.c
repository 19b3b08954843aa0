#include "shelf/sequence.h"

static void add_files(GArray *sequence, const GPtrArray *files)
{
    for (guint i = 0; i < files->len; i++) {
        const GArray *pieces = ((const FlxFile *)files->pdata[i])->pieces;
        FlxLink link = {NULL, sequence->len};
        for (guint j = 0; j < pieces->len; j++) {
            const FlxRecord *record = g_array_index(pieces, FlxPiece, j).record;
            if (record && record == link.record)
                continue;
            link.record = record;
            g_array_append_val(sequence, link);
        }
    }
}

GArray *flx_sequence_new(const FlxDisk *disk)
{
    GArray *sequence = g_array_new(FALSE, FALSE, sizeof(FlxLink));
    add_files(sequence, disk->files);
    add_files(sequence, disk->remnants);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        FlxLink link = {NULL, sequence->len};
        for (guint j = 0; j < records->len; j++) {
            link.record = records->pdata[j];
            if (link.record->file || link.record->status == FLX_STATUS_BLANK)
                link.run = sequence->len;
            else
                g_array_append_val(sequence, link);
        }
    }
    return sequence;
}
