/* Output that cannot be written, and text that would be unsafe to print. */
#include "cli/image.h"

#include <fcntl.h>
#include <unistd.h>

/* With no `cause`, nothing is to be said. */
static void assert_fails_into(int output, const char *cause)
{
    static const char *const commands[] = {"ls", "records", "verify", "report", "--help"};
    g_autoptr(Scratch) in = scratch_with_images();
    const Setting setting = {.folder = in, .output = output};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(Run) run = run_cli(&setting, 2, ARGUMENTS(commands[i], "--json", "sound.bin"));
        if (cause)
            assert_contains(run->err, cause);
        else
            assert_string_equal(run->err, "");
    }
    close(output);
}

static void test_full_disk(void **state G_GNUC_UNUSED)
{
    const int full = open("/dev/full", O_WRONLY | O_CLOEXEC);
    if (full < 0)
        skip();
    assert_fails_into(full, "No space left");
}

static void test_closed_pipe(void **state G_GNUC_UNUSED)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    assert_fails_into(ends[1], NULL);
}

/* That nothing printed is invalid or a control character is checked on every run. */
static void test_names_and_paths_stay_text(void **state G_GNUC_UNUSED)
{
    static const char *const commands[] = {"info", "ls", "records", "verify", "report"};
    static const ImageFile files[] = {{"A\033c\037%n\"", "\033c\a\r THIS IS TEXT", true}};
    const char *path = "sök\xff\033.bin";
    g_autoptr(Scratch) in = scratch_new();
    write_image(in, path, files, G_N_ELEMENTS(files));
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        assert_prints(in, DONE_EITHER_WAY, "sök\ufffd␛.bin", commands[i], path);
        g_autoptr(Run) run = RUN(in, DONE_EITHER_WAY, commands[i], "--json", path);
        g_autofree char *names = query(run, "$..disk.name");
        assert_contains(names, "sök\ufffd");
    }
    assert_prints(in, 0, "A␛c␟%n\"", "show", path, "1:0");
    assert_prints(in, 0, "THIS IS TEXT", "show", path, "1:0", "--view", "text");
    assert_prints(in, 1, "to ut\ufffd", "extract", path, "-o", "ut\xff");
    assert_refuses(in, "␛c", "ls", "\033c");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_full_disk),
        cmocka_unit_test(test_closed_pipe),
        cmocka_unit_test(test_names_and_paths_stay_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
