/* Damaged Quick Disk images. */
#include "model/bytes.h"
#include "sharp/qd-fixtures.h"

#include <string.h>

typedef struct {
    GByteArray *spiral;
    size_t at[N_FRAMES];
} Sample;

static Sample sample_new(void)
{
    Sample sample;
    sample.spiral = sample_spiral(sample.at);
    return sample;
}

static FlxDisk *open_sample(Sample *sample)
{
    g_autoptr(GByteArray) spiral = sample->spiral;
    return open_spiral(spiral);
}

/* Zeros the frames from `first` to `last`, with their sync. */
static void erase(const Sample *sample, int first, int last)
{
    const size_t from = sample->at[first] - 20;
    const size_t to = last + 1 < N_FRAMES ? sample->at[last + 1] - 20 : sample->spiral->len;
    memset(sample->spiral->data + from, 0, to - from);
}

static void assert_intact_but(const FlxDisk *disk, size_t except, size_t also)
{
    for (size_t i = 0; i < N_SOURCES; i++) {
        if (i != except && i != also)
            assert_file(disk, &sample_sources()[i], FLX_FILE_INTACT);
    }
}

static void reading_goes_on_past_a_bad_crc(void **state G_GNUC_UNUSED)
{
    Sample sample = sample_new();
    sample.spiral->data[sample.at[FIRST_BODY] + 500] ^= 0x10;
    g_autoptr(FlxDisk) disk = open_sample(&sample);
    assert_file(disk, &sample_sources()[FIRST], FLX_FILE_DAMAGED);
    assert_intact_but(disk, FIRST, FIRST);
    assert_int_equal(find_finding(disk, "bad-sum")->place.record, FIRST_BODY);
}

static void a_lost_mark_flag_or_length_is_recovered(void **state G_GNUC_UNUSED)
{
    const int blocks[] = {FIRST_HEADER, FIRST_BODY, NOTES_HEADER, NOTES_PART + 3, LAST_BODY};
    for (size_t i = 0; i < G_N_ELEMENTS(blocks) * QD_PAYLOAD_AT; i++) {
        const int block = blocks[i / QD_PAYLOAD_AT];
        Sample sample = sample_new();
        sample.spiral->data[sample.at[block] + i % QD_PAYLOAD_AT] ^= 0xc1;
        g_autoptr(FlxDisk) disk = open_sample(&sample);
        assert_int_equal(block_at(disk, block)->status, FLX_STATUS_RECOVERED);
        assert_int_equal(disk->record_counts[FLX_STATUS_GOOD], N_FRAMES - 1);
        assert_false(flx_disk_has_damage(disk));
    }
}

static void a_block_is_read_back_from_its_end(void **state G_GNUC_UNUSED)
{
    Sample sample = sample_new();
    memset(sample.spiral->data + sample.at[FIRST_BODY] - 20, 0, 60);
    g_autoptr(FlxDisk) disk = open_sample(&sample);
    const FlxRecord *body = block_at(disk, FIRST_BODY);
    assert_int_equal(body->status, FLX_STATUS_BAD);
    assert_memory_equal(flx_record_payload(body) + 40, sample_sources()[FIRST].data + 40, 1960);
    assert_non_null(find_finding(disk, "lost-mark"));
}

static void a_repair_does_not_vouch_for_a_damaged_flag(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    for (int block = 1; block < N_FRAMES; block++) {
        Sample sample = sample_new();
        memset(sample.spiral->data + sample.at[block] - 20, 0, 30);
        g_autoptr(FlxDisk) damaged = open_sample(&sample);
        const QdFrame *frame = frames->pdata[block];
        g_autoptr(FlxDisk) disk =
            with_edit(damaged, (FlxPlace){0, 0, block}, frame->data + QD_PAYLOAD_AT,
                      frame->len - QD_FRAMING_SIZE);
        assert_false(flx_disk_has_damage(disk));
        g_autoptr(FlxDisk) converted = reopen_as(disk, "qdf", FLX_CONVERT_DEFAULT, NULL);
        assert_all_files(converted, FLX_FILE_INTACT);
    }
}

static void a_repair_does_not_end_a_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    g_ptr_array_set_size(frames, NOTES_PART + 2);
    qd_frames_set_count(frames, NOTES_PART + 1);
    g_autoptr(FlxDisk) cut = open_frames(frames);
    const QdFrame *part = frames->pdata[NOTES_PART + 1];
    g_autoptr(FlxDisk) disk = with_edit(cut, (FlxPlace){0, 0, NOTES_PART + 1},
                                        part->data + QD_PAYLOAD_AT, QD_PART_BLOCK_SIZE);
    assert_int_equal(file_at(disk, NOTES)->status, FLX_FILE_DAMAGED);
}

static void a_protected_mark_is_read(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    QdFrame *frame = frames->pdata[SECOND_BODY];
    frame->data[0] = 0x5a;
    qd_frame_seal(frame);
    g_autoptr(FlxDisk) disk = open_frames(frames);
    assert_all_files(disk, FLX_FILE_INTACT);
    assert_non_null(find_finding(disk, "odd-mark"));
}

static void a_body_is_never_paired_with_another_header(void **state G_GNUC_UNUSED)
{
    Sample sample = sample_new();
    erase(&sample, FIRST_BODY, SECOND_HEADER);
    g_autoptr(FlxDisk) disk = open_sample(&sample);
    assert_file(disk, &sample_sources()[FIRST], FLX_FILE_DAMAGED);
    assert_intact_but(disk, FIRST, SECOND);

    MzSource orphan = sample_sources()[SECOND];
    orphan.name = "BLOCK-4";
    assert_file(disk, &orphan, FLX_FILE_INTACT);
    assert_true(file_at(disk, SECOND)->inferred);
}

static void lost_blocks_leave_the_rest_their_numbers(void **state G_GNUC_UNUSED)
{
    const int losses[][2] = {{FIRST_HEADER, FIRST_BODY},       {SECOND_HEADER, SECOND_BODY},
                             {NOTES_PART, NOTES_PART},         {NOTES_PART + 1, NOTES_PART + 2},
                             {NOTES_PART + 3, NOTES_PART + 3}, {NOTES_HEADER, NOTES_HEADER}};
    for (size_t i = 0; i < G_N_ELEMENTS(losses); i++) {
        Sample sample = sample_new();
        erase(&sample, losses[i][0], losses[i][1]);
        g_autoptr(FlxDisk) disk = open_sample(&sample);
        for (int block = 0; block < N_FRAMES; block++) {
            const bool lost = block >= losses[i][0] && block <= losses[i][1];
            assert_int_equal(block_at(disk, block)->status,
                             lost ? FLX_STATUS_MISSING : FLX_STATUS_GOOD);
        }
        assert_non_null(find_finding(disk, "missing-block"));
        assert_usable(disk);
    }
}

static void a_part_out_of_order_is_not_trusted(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    g_ptr_array_insert(frames, NOTES_PART + 1, g_byte_array_ref(frames->pdata[NOTES_PART]));
    qd_frames_set_count(frames, N_FRAMES);
    g_autoptr(FlxDisk) disk = open_frames(frames);
    assert_true(assert_sound_bytes_right(file_at(disk, NOTES), &sample_sources()[NOTES]) > 0);
    assert_non_null(find_finding(disk, "part-out-of-order"));
}

static void without_the_count_all_are_files(void **state G_GNUC_UNUSED)
{
    Sample sample = sample_new();
    sample.spiral->data[sample.at[0] + QD_COUNT_AT] = 2;
    g_autoptr(FlxDisk) disk = open_sample(&sample);
    assert_all_files(disk, FLX_FILE_INTACT);
    assert_int_equal(block_at(disk, 0)->status, FLX_STATUS_BAD);
    assert_non_null(find_finding(disk, "lost-count"));
}

static void noise_before_the_count_is_passed_over(void **state G_GNUC_UNUSED)
{
    Sample sample = sample_new();
    memcpy(sample.spiral->data, sample_sources()[FIRST].data, 2000);
    memcpy(sample.spiral->data + 100, "\x77\x16\x16\xa5", 4);
    memcpy(sample.spiral->data + 3000, "\0\0\x16\x16\x16\xa5\x33", 7);
    g_autoptr(FlxDisk) disk = open_sample(&sample);
    assert_all_files(disk, FLX_FILE_INTACT);
    assert_false(flx_disk_has_damage(disk));
}

static void frames_within_a_file_are_data(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) inner = sample_spiral(NULL);
    g_autoptr(GPtrArray) frames = qd_frames_new();
    const MzSource source = {"IMAGE", MZ_TYPE_OBJ, 0, 0, inner->data, inner->len};
    qd_frames_add_file(frames, &source);
    g_autoptr(FlxDisk) disk = open_frames(frames);
    assert_file(disk, &source, FLX_FILE_INTACT);

    ((QdFrame *)frames->pdata[FIRST_BODY])->data[10] = 1;
    g_autoptr(FlxDisk) damaged = open_frames(frames);
    assert_int_equal(damaged->files->len + damaged->remnants->len, 1);
}

static void a_size_past_the_block_is_damage(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    QdFrame *header = frames->pdata[FIRST_HEADER];
    flx_put_le16(header->data + QD_PAYLOAD_AT + mz_layout_quickdisk.size, 2500);
    qd_frame_seal(header);
    g_autoptr(FlxDisk) disk = open_frames(frames);
    assert_int_equal(file_at(disk, FIRST)->status, FLX_FILE_DAMAGED);
    assert_int_equal(assert_sound_bytes_right(file_at(disk, FIRST), &sample_sources()[FIRST]), 500);
    assert_non_null(find_finding(disk, "size-mismatch"));
}

static void an_mzq_length_past_the_end_spoils_one_file(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    QdFrame *body = frames->pdata[FIRST_BODY];
    flx_put_le16(body->data + QD_LENGTH_AT, UINT16_MAX);
    qd_frame_seal(body);
    g_autoptr(FlxDisk) disk = open_taking("a.mzq", qd_encode_mzq(frames));
    assert_file(disk, &sample_sources()[FIRST], FLX_FILE_DAMAGED);
    assert_file(disk, &sample_sources()[SECOND], FLX_FILE_UNCHECKED);
    assert_non_null(find_finding(disk, "bad-length"));
}

static void a_truncated_image_gives_what_it_holds(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    g_autoptr(GBytes) mzq = qd_encode_mzq(frames);
    for (size_t size = 8; size < g_bytes_get_size(mzq) - 1; size += 37) {
        g_autoptr(FlxDisk) disk = open_taking("a.mzq", g_bytes_new_from_bytes(mzq, 0, size));
        assert_true(flx_disk_has_damage(disk));
        for (guint i = 0; i < disk->files->len; i++)
            assert_sound_bytes_right(file_at(disk, i), &sample_sources()[i]);
        assert_usable(disk);
    }
}

static void assert_named_files_right(const FlxDisk *disk)
{
    for (size_t i = 0; i < N_SOURCES; i++) {
        const MzSource *source = &sample_sources()[i];
        const FlxFile *file = flx_disk_find_file(disk, source->name);
        if (file && file->status < FLX_FILE_GUESSED)
            assert_file(disk, source, file->status);
        else if (file)
            assert_sound_bytes_right(file, source);
    }
}

static void random_damage_is_never_trusted(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);
    for (int round = 0; round < 600; round++) {
        Sample sample = sample_new();
        for (int spot = 0; spot <= round % 4; spot++) {
            const int32_t size = (int32_t)sample.spiral->len;
            const int32_t start = g_rand_int_range(rand, QD_LEAD_GAP - 50, size);
            const int32_t length = g_rand_int_range(rand, 1, 2 << g_rand_int_range(rand, 0, 12));
            for (int32_t i = start; i < MIN(start + length, size); i++)
                sample.spiral->data[i] = round % 3 ? (uint8_t)g_rand_int(rand) : 0;
        }
        g_autoptr(FlxDisk) disk = open_sample(&sample);
        assert_named_files_right(disk);
        assert_usable(disk);
    }
}

static void endless_false_frames_are_given_up_on(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) spiral = g_byte_array_new();
    while (spiral->len < QD_SPIRAL_SIZE)
        g_byte_array_append(spiral, (const uint8_t *)"\x16\x16\x16\xa5\x05\xff\x7f", 7);
    g_autoptr(FlxDisk) disk = open_spiral(spiral);
    assert_non_null(find_finding(disk, "too-many-frames"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reading_goes_on_past_a_bad_crc),
        cmocka_unit_test(a_lost_mark_flag_or_length_is_recovered),
        cmocka_unit_test(a_block_is_read_back_from_its_end),
        cmocka_unit_test(a_repair_does_not_vouch_for_a_damaged_flag),
        cmocka_unit_test(a_repair_does_not_end_a_file),
        cmocka_unit_test(a_protected_mark_is_read),
        cmocka_unit_test(a_body_is_never_paired_with_another_header),
        cmocka_unit_test(lost_blocks_leave_the_rest_their_numbers),
        cmocka_unit_test(a_part_out_of_order_is_not_trusted),
        cmocka_unit_test(without_the_count_all_are_files),
        cmocka_unit_test(noise_before_the_count_is_passed_over),
        cmocka_unit_test(frames_within_a_file_are_data),
        cmocka_unit_test(a_size_past_the_block_is_damage),
        cmocka_unit_test(an_mzq_length_past_the_end_spoils_one_file),
        cmocka_unit_test(a_truncated_image_gives_what_it_holds),
        cmocka_unit_test(random_damage_is_never_trusted),
        cmocka_unit_test(endless_false_frames_are_given_up_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
