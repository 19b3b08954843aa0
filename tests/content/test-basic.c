/* Listings of Sharp BASIC. */
#include "checks.h"
#include "made-disk.h"

#include "model/bytes.h"

#include <fluxlens/text.h>

#define ADD_LINE(program, number, text) add_line(program, number, text, sizeof(text) - 1)

/* The text ends in its terminator. */
static void add_line(GByteArray *program, uint16_t number, const char *text, size_t size)
{
    uint8_t *line = flx_bytes_grow(program, 4 + size, 0);
    flx_put_le16(line, 4 + (uint32_t)size);
    flx_put_le16(line + 2, number);
    memcpy(line + 4, text, size);
}

static char *list(const GByteArray *program, FlxRange unread)
{
    g_autoptr(FlxDisk) disk = made_sharp_disk(
        &(MadeFile){"B", program->len, program->data, program->len, .unread = unread});
    g_autoptr(FlxText) text = flx_text_new(disk, file_named(disk, "B"));
    return g_strdup_printf("%s\n%s", text->description ? text->description : "None", text->text);
}

static GByteArray *sp5025_program(void)
{
    GByteArray *program = g_byte_array_new();
    ADD_LINE(program, 10,
             "\x85\"\x16\xa1\x85\";\xff\xbc"
             "1\r");
    ADD_LINE(program, 20,
             "\x81\xa1,\":\":\x89"
             "10\r");
    ADD_LINE(program, 30, "\xf0:\x80\x9a\r");
    ADD_LINE(program, 40, "\x8f\r");
    flx_bytes_grow(program, 2, 0);
    return program;
}

static void test_sp5025_has_tokens_only_outside_literals(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) program = sp5025_program();
    assert_takes(list(program, (FlxRange){0}), "SP-5025 BASIC program\n10 PRINT\"{CLR}a{85}\";π+1\n"
                                               "20 DATAa,\":\":GOTO10\n30 {F0}:REMb\n40 END\n");
}

static void test_s_basic_has_numbers_with_zeros_and_prefixed_tokens(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) program = g_byte_array_new();
    ADD_LINE(program, 1, "X\xf4\x15\x84\x20\0\0\0\xfc\x15\x7d\x4c\xcc\xcc\xcd\xf7\x15\0\0\0\0\0\0");
    ADD_LINE(program, 2, "\xfe\xa2\xff\x89(\x11\x00\xd0):\x80\x0b\x00\x01\0");
    ADD_LINE(program, 65535, "\xfe\xf0\x82'\xa1\0");
    flx_bytes_grow(program, 2, 0);
    assert_takes(list(program, (FlxRange){0}),
                 "S-BASIC program\n1 X=10*.1+0\n2 MUSICPEEK($D000):GOTO256\n65535 {FEF0}{82}'a\n");
}

static void test_the_listing_goes_on_after_unread_bytes(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) program = sp5025_program();
    g_autofree char *in_text = list(program, (FlxRange){5, 1});
    assert_contains(in_text, "\n10 PRINT??{16}{A1}{85}\";{FF}{BC}1\n20 DATA");
    g_autofree char *in_length = list(program, (FlxRange){15, 2});
    assert_contains(in_length, "π+1\n??{14}{00}{81}");
    assert_contains(in_length, "{0D}\n30 {F0}:REMb\n40 END\n");
}

static void test_noise_is_not_basic(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5025);
    for (int round = 0; round < 300; round++) {
        g_autoptr(GByteArray) bytes = g_byte_array_new();
        for (int i = 0; i < 2000; i++)
            flx_bytes_grow(bytes, 1, (uint8_t)g_rand_int_range(random, 0, round % 2 ? 256 : 16));
        g_autofree char *text = list(bytes, (FlxRange){0});
        assert_true(g_str_has_prefix(text, "None\n"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_sp5025_has_tokens_only_outside_literals),
        cmocka_unit_test(test_s_basic_has_numbers_with_zeros_and_prefixed_tokens),
        cmocka_unit_test(test_the_listing_goes_on_after_unread_bytes),
        cmocka_unit_test(test_noise_is_not_basic),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
