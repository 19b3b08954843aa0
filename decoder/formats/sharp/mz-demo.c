#include "formats/sharp/mz-demo.h"

#include "formats/sharp/mz-characters.h"
#include "model/bytes.h"

#include <math.h>

enum { USER_MEMORY = 0x1200, TABLE_MEMORY = 0x4000, SINE_STEPS = 8192, PRIMES_BELOW = 9000 };

static void write_greeting(GByteArray *bytes)
{
    static const uint8_t code[] = {
        0x06, 0x05,       /* LD B,5 */
        0x11, 0x13, 0x12, /* LD DE,1213: the text */
        0xcd, 0x15, 0x00, /* CALL 0015: the monitor prints it */
        0xcd, 0x06, 0x00, /* CALL 0006: and starts a new line */
        0x10, 0xf5,       /* DJNZ 1202 */
        0xcd, 0x3e, 0x00, /* CALL 003E: the bell */
        0xc3, 0x00, 0x00, /* JP 0000 */
    };
    g_byte_array_append(bytes, code, sizeof code);
    mz_append_text(bytes, "HELLO FROM THE FLUXLENS DEMO\n");
}

static void write_sines(GByteArray *bytes)
{
    for (int i = 0; i < SINE_STEPS; i++) {
        const long value = lround(INT16_MAX * sin(2 * G_PI * i / SINE_STEPS));
        flx_put_le16(flx_bytes_grow(bytes, 2, 0), (uint32_t)value);
    }
}

static void write_primes(GByteArray *bytes)
{
    mz_append_text(bytes, "The primes below 9000\n");
    for (int number = 2; number < PRIMES_BELOW; number++) {
        int divisor = 2;
        while (divisor * divisor <= number && number % divisor)
            divisor++;
        if (divisor * divisor > number) {
            g_autofree char *line = g_strdup_printf("%d\n", number);
            mz_append_text(bytes, line);
        }
    }
}

MzDemo *mz_demo_new(const char *about)
{
    MzDemo *demo = g_new(MzDemo, 1);
    *demo = (MzDemo){
        .sources =
            {
                [MZ_DEMO_GREETING] = {"GREETING", MZ_TYPE_OBJ, USER_MEMORY, USER_MEMORY, NULL, 0},
                [MZ_DEMO_README] = {.name = "Read me", .type = MZ_TYPE_BSD},
                [MZ_DEMO_SINES] = {.name = "SINE TABLE", .type = MZ_TYPE_BRD, .load = TABLE_MEMORY},
                [MZ_DEMO_PRIMES] = {.name = "PRIMES", .type = MZ_TYPE_BSD},
                [MZ_DEMO_OLD_NOTES] = {.name = "OLD NOTES", .type = MZ_TYPE_BSD},
            },
    };
    for (size_t i = 0; i < MZ_DEMO_FILES; i++)
        demo->contents[i] = g_byte_array_new();

    write_greeting(demo->contents[MZ_DEMO_GREETING]);
    mz_append_text(demo->contents[MZ_DEMO_README], about);
    write_sines(demo->contents[MZ_DEMO_SINES]);
    write_primes(demo->contents[MZ_DEMO_PRIMES]);
    mz_append_text(demo->contents[MZ_DEMO_OLD_NOTES],
                   "The machine no longer lists this file,\nbut nothing has overwritten it.\n");

    for (size_t i = 0; i < MZ_DEMO_FILES; i++) {
        demo->sources[i].data = demo->contents[i]->data;
        demo->sources[i].size = demo->contents[i]->len;
    }
    return demo;
}

void mz_demo_free(MzDemo *demo)
{
    for (size_t i = 0; i < MZ_DEMO_FILES; i++)
        g_byte_array_unref(demo->contents[i]);
    g_free(demo);
}
