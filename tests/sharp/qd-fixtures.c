#include "sharp/qd-fixtures.h"

GPtrArray *sample_frames(void)
{
    GPtrArray *frames = qd_frames_new();
    for (size_t i = 0; i < N_SOURCES; i++)
        qd_frames_add_file(frames, &sample_sources()[i]);
    assert_int_equal(frames->len, N_FRAMES);
    return frames;
}

GByteArray *sample_spiral(size_t *offsets)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    return qd_encode_spiral(frames, offsets);
}

FlxDisk *open_spiral(const GByteArray *spiral)
{
    return open_taking("sample.qdf", qd_encode_qdf(spiral));
}

FlxDisk *open_frames(const GPtrArray *frames)
{
    g_autoptr(GByteArray) spiral = qd_encode_spiral(frames, NULL);
    return open_spiral(spiral);
}

const FlxRecord *block_at(const FlxDisk *disk, int32_t number)
{
    return record_at(disk, 0, 0, number);
}
