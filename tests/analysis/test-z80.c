#include "support/support.h"

#include <fluxlens/z80.h>
#include <string.h>

enum { SLOT = 8 }; /* each instruction is followed by enough nops to end whatever it started */

static GByteArray *every_opcode(void)
{
    static const struct {
        uint8_t bytes[3];
        guint length;
    } prefixes[] = {
        {{0}, 0},
        {{0xcb}, 1},
        {{0xed}, 1},
        {{0xdd}, 1},
        {{0xfd}, 1},
        {{0xdd, 0xcb, 0x12}, 3},
        {{0xfd, 0xcb, 0xf0}, 3},
    };
    static const uint8_t operands[][2] = {{0x04, 0x3c}, {0xa8, 0xb1}}; /* harmless as opcodes */
    GByteArray *code = g_byte_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        for (unsigned variant = 0; variant < 512; variant++) {
            uint8_t slot[SLOT] = {0};
            memcpy(slot, prefixes[i].bytes, prefixes[i].length);
            slot[prefixes[i].length] = (uint8_t)variant;
            memcpy(slot + prefixes[i].length + 1, operands[variant / 256], 2);
            g_byte_array_append(code, slot, SLOT);
        }
    }
    return code;
}

/* Numbers become decimal, and "$+2" an address. */
static char *normalise(const char *text, unsigned address)
{
    GString *result = g_string_new(NULL);
    for (const char *at = text; *at;) {
        char *end = NULL;
        if (*at == '$') {
            g_string_append_printf(result, "%ld", (address + strtol(at + 1, &end, 10)) & 0xffff);
            at = end;
        } else if (g_ascii_isdigit(*at)) {
            g_string_append_printf(result, "%ld", strtol(at, &end, 16));
            at = end + (*end == 'h');
        } else {
            g_string_append_c(result, *at++);
        }
    }
    g_string_replace(result, "sli ", "sll ", 0);

    /* z80dasm writes "set 0,(ix+1),b" as "set 0,(ix+1) & ld b,(ix+1)". It says the same of
     * "bit", which stores nothing. */
    const char *copy = strstr(result->str, " & ld ");
    if (copy) {
        const char name = copy[strlen(" & ld ")];
        g_string_truncate(result, (size_t)(copy - result->str));
        if (!g_str_has_prefix(result->str, "bit"))
            g_string_append_printf(result, ",%c", name);
    }
    return g_string_free(result, FALSE);
}

static GStrv run_z80dasm(const char *program, const GByteArray *code)
{
    g_autoptr(Scratch) scratch = scratch_new();
    scratch_write(scratch, "code", code->data, code->len);
    const char *arguments[] = {program, "--address", "--undoc", "--origin=0", "code", NULL};
    g_autofree char *output = NULL;
    assert_true(g_spawn_sync(scratch, (char **)arguments, NULL, G_SPAWN_STDERR_TO_DEV_NULL, NULL,
                             NULL, &output, NULL, NULL, NULL));
    return g_strsplit(output, "\n", -1);
}

/* Opcodes that repeat another's work. An assembler never emits them, so z80dasm shows them as
 * data. */
static bool is_repeat(const uint8_t *bytes)
{
    static const uint8_t repeats[] = {0x4c, 0x4e, 0x54, 0x55, 0x5c, 0x5d, 0x63, 0x64, 0x65, 0x66,
                                      0x6b, 0x6c, 0x6d, 0x6e, 0x74, 0x75, 0x76, 0x7c, 0x7d, 0x7e};
    return bytes[0] == 0xed && memchr(repeats, bytes[1], sizeof repeats);
}

/* The address in a line's last comment; -1 for a line that holds no statement. */
static long address_of(const char *line)
{
    const char *comment = line && line[0] == '\t' ? strrchr(line, ';') : NULL;
    return comment ? strtol(comment + 1, NULL, 16) : -1;
}

static void agrees_with_z80dasm(void **state G_GNUC_UNUSED)
{
    g_autofree char *program = g_find_program_in_path("z80dasm");
    if (!program) {
        print_message("Skipped: z80dasm is not installed.\n");
        skip();
    }
    g_autoptr(GByteArray) code = every_opcode();
    g_auto(GStrv) lines = run_z80dasm(program, code);
    unsigned compared = 0;
    for (GStrv line = lines; *line; line++) {
        const long address = address_of(*line);
        if (address % SLOT)
            continue;
        const uint8_t *bytes = code->data + address;
        const FlxZ80Instruction ours = flx_z80_decode(bytes, SLOT, (uint16_t)address);
        compared++;
        if (g_str_has_prefix(*line, "\tdefb")) {
            assert_int_equal(ours.valid, is_repeat(bytes));
            continue;
        }
        g_auto(GStrv) parts = g_strsplit(*line, ";", 2);
        g_autofree char *expected = normalise(g_strstrip(parts[0]), (unsigned)address);
        g_autofree char *actual = normalise(ours.text, (unsigned)address);
        assert_string_equal(actual, expected);
        assert_int_equal(ours.length, address_of(line[1]) - address);
    }
    assert_int_equal(compared, code->len / SLOT);
}

static void knows_where_control_goes(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *bytes;
        const char *text;
        int32_t target;
        bool continues;
    } cases[] = {
        {"\xc3\x12\xc0", "jp 0C012h", 0xc012, false},
        {"\xca\x12\x43", "jp z,4312h", 0x4312, true},
        {"\x18\x80", "jr 0FF92h", 0xff92, false},
        {"\x10\xfe", "djnz 0010h", 0x10, true},
        {"\xff", "rst 38h", 0x38, true},
        {"\xdd\xe9", "jp (ix)", FLX_NONE, false},
        {"\xc8", "ret z", FLX_NONE, true},
        {"\xed\x55", "retn", FLX_NONE, false},
        {"\xed\x6b\x01\x02", "ld hl,(0201h)", FLX_NONE, true},
        {"\xdd\xc3\x01\x02", "defb 0DDh", FLX_NONE, true},
        {"\xcd\x12", "defb 0CDh,12h", FLX_NONE, false},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const FlxZ80Instruction ours =
            flx_z80_decode((const uint8_t *)cases[i].bytes, strlen(cases[i].bytes), 0x10);
        assert_string_equal(ours.text, cases[i].text);
        assert_int_equal(ours.target, cases[i].target);
        assert_int_equal(ours.continues, cases[i].continues);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_z80dasm),
        cmocka_unit_test(knows_where_control_goes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
