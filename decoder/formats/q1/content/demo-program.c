#include "formats/q1/content/demo-program.h"

#include "formats/q1/content/pl1-code.h"
#include "formats/q1/q1-loader.h"
#include "model/bytes.h"

#include <string.h>

void q1_put_block(GByteArray *file, uint32_t address, const void *bytes, size_t size)
{
    const uint8_t separator = 0x0d;
    for (size_t done = 0; done < size;) {
        const size_t room = Q1_PROGRAM_RECORD_SIZE - file->len % Q1_PROGRAM_RECORD_SIZE;
        if (room <= Q1_BLOCK_HEADER_SIZE + 2) {
            flx_bytes_grow(file, room, 0);
            continue;
        }
        const size_t length = MIN(size - done, room - Q1_BLOCK_HEADER_SIZE - 1);
        uint8_t *block = flx_bytes_grow(file, Q1_BLOCK_HEADER_SIZE + length, separator);
        flx_put_le16(block + 1, address + (uint32_t)done);
        block[3] = (uint8_t)length;
        memcpy(block + Q1_BLOCK_HEADER_SIZE, (const uint8_t *)bytes + done, length);
        done += length;
    }
}

/* Where STOCK's variables lie, and then its constants and its code. */
enum {
    ARTICLES = 0x4300,
    ARTIKEL = 0x4318,
    NUMMER = ARTIKEL,
    NAMN = ARTIKEL + 6,
    ANTAL = ARTIKEL + 46,
    MINIMUM = ARTIKEL + 48,
    PRIS = ARTIKEL + 50,
    BELOPP = ARTIKEL + 100,
    SUMMA = BELOPP + 5,
    RADER = SUMMA + 6,
    CONSTANTS = RADER + 2,
    CODE = 0x4500,
};

/* The size and the scale of each FIXED. */
#define BELOPP_FORM 5, PL1_SCALE_BIAS + 4
#define SUMMA_FORM 6, PL1_SCALE_BIAS + 5

typedef enum { RUBRIK, MAIN, IGEN, ENOUGH, COUNTED, SAME_PAGE, SLUT, SIGNAL, N_LABELS } Label;

typedef struct {
    GByteArray *constants;
    GByteArray *code;
    uint16_t labels[N_LABELS]; /* from the pass before */
} Assembler;

/* Each item is a byte or, from 4000 up, an address to push. */
#define EMIT(as, ...)                                                                              \
    emit(as, (const uint16_t[]){__VA_ARGS__}, G_N_ELEMENTS(((const uint16_t[]){__VA_ARGS__})))

static void emit(Assembler *as, const uint16_t *items, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (items[i] > UINT8_MAX)
            flx_put_be16(flx_bytes_grow(as->code, 2, 0), items[i]);
        else
            flx_bytes_grow(as->code, 1, (uint8_t)items[i]);
    }
}

static void define(Assembler *as, Label label)
{
    as->labels[label] = (uint16_t)(CODE + as->code->len);
}

static uint16_t word(Assembler *as, uint16_t value)
{
    flx_put_le16(flx_bytes_grow(as->constants, 2, 0), value);
    return (uint16_t)(CONSTANTS + as->constants->len - 2);
}

static void push_number(Assembler *as, uint16_t value)
{
    EMIT(as, word(as, value), PL1_LOAD_BINARY);
}

static void push_string(Assembler *as, const char *text)
{
    EMIT(as, (uint16_t)(CONSTANTS + as->constants->len), PL1_PUSH_BYTE, (uint16_t)strlen(text));
    g_byte_array_append(as->constants, (const uint8_t *)text, (guint)strlen(text));
}

static void put_skip(Assembler *as, uint16_t lines)
{
    EMIT(as, PL1_DEVICE, 0, PL1_PRINTER, PL1_PUSH_BYTE, PL1_NEW_LINE, PL1_PUSH_BYTE, lines,
         PL1_PUT_REPEATED);
}

static void put_in_width(Assembler *as, uint16_t width)
{
    push_number(as, width);
    EMIT(as, PL1_PUT_PADDED);
}

static void put_text(Assembler *as, const char *text)
{
    push_string(as, text);
    EMIT(as, PL1_PUT_STRING);
}

static void put_by_picture(Assembler *as, const char *picture)
{
    EMIT(as, PL1_DECIMAL_TO_STRING);
    push_string(as, picture);
    EMIT(as, PL1_PUT_PICTURE);
}

static void assemble_heading(Assembler *as)
{
    define(as, RUBRIK);
    EMIT(as, PL1_PSEUDO_CODE_FOLLOWS);
    put_skip(as, 3);
    push_string(as, "LAGERF\\RTECKNING");
    put_in_width(as, 40);
    put_text(as, "V[RDE");
    put_skip(as, 1);
    EMIT(as, RADER);
    push_number(as, 0);
    EMIT(as, PL1_STORE_BINARY, PL1_RETURN);
}

static void assemble_article(Assembler *as)
{
    EMIT(as, ANTAL, PL1_LOAD_BINARY);
    push_number(as, 0);
    EMIT(as, PL1_COMPARE_BINARY, PL1_LESS | PL1_GREATER, as->labels[COUNTED], PL1_JUMP_UNLESS);
    EMIT(as, BELOPP, ANTAL, PL1_LOAD_BINARY, PL1_BINARY_TO_STRING, PL1_STRING_TO_DECIMAL, PRIS,
         PL1_LOAD_BINARY, PL1_BINARY_TO_STRING, PL1_STRING_TO_DECIMAL, PL1_MULTIPLY_DECIMAL);
    push_number(as, 100);
    EMIT(as, PL1_BINARY_TO_STRING, PL1_STRING_TO_DECIMAL, PL1_DIVIDE_DECIMAL, PL1_STORE_FIXED,
         BELOPP_FORM);
    EMIT(as, SUMMA, SUMMA, PL1_LOAD_FIXED, SUMMA_FORM, BELOPP, PL1_LOAD_FIXED, BELOPP_FORM,
         PL1_ADD_DECIMAL, PL1_STORE_FIXED, SUMMA_FORM);
    put_skip(as, 1);
    EMIT(as, NUMMER, PL1_PUSH_BYTE, 6);
    put_in_width(as, 8);
    EMIT(as, NAMN, PL1_PUSH_BYTE, 40);
    put_in_width(as, 32);
    EMIT(as, BELOPP, PL1_LOAD_FIXED, BELOPP_FORM);
    put_by_picture(as, "ZZZZZZ9V.99");
    EMIT(as, ANTAL, PL1_LOAD_BINARY, MINIMUM, PL1_LOAD_BINARY, PL1_COMPARE_BINARY, PL1_LESS,
         as->labels[ENOUGH], PL1_JUMP_UNLESS);
    put_text(as, "  F\\R F], BEST[LL");
    define(as, ENOUGH);
    EMIT(as, RADER, RADER, PL1_LOAD_BINARY);
    push_number(as, 1);
    EMIT(as, PL1_ADD_BINARY, PL1_STORE_BINARY);
    define(as, COUNTED);
}

static void assemble_main(Assembler *as)
{
    define(as, MAIN);
    EMIT(as, ARTICLES, PL1_OPEN, PL1_PUSH_BYTE, 0, as->labels[RUBRIK], PL1_CALL);
    define(as, IGEN);
    EMIT(as, PL1_ON_ENDFILE, word(as, as->labels[SLUT]), PL1_LOAD_BINARY, PL1_STORE_BINARY);
    EMIT(as, ARTICLES, PL1_PUSH_BYTE, 100, ARTIKEL, PL1_READ, 1);
    assemble_article(as);
    EMIT(as, RADER, PL1_LOAD_BINARY);
    push_number(as, 50);
    EMIT(as, PL1_COMPARE_BINARY, PL1_GREATER, as->labels[SAME_PAGE], PL1_JUMP_UNLESS);
    EMIT(as, PL1_PUSH_BYTE, 0, as->labels[RUBRIK], PL1_CALL);
    define(as, SAME_PAGE);
    EMIT(as, word(as, as->labels[IGEN]), PL1_LOAD_BINARY, PL1_JUMP);

    define(as, SLUT);
    put_skip(as, 2);
    push_string(as, "SUMMA F\\R HELA LAGRET");
    put_in_width(as, 38);
    EMIT(as, SUMMA, PL1_LOAD_FIXED, SUMMA_FORM);
    put_by_picture(as, "ZZZZZZZZ9V.99");
    EMIT(as, PL1_PUSH_BYTE, 0, as->labels[SIGNAL], PL1_CALL, ARTICLES, PL1_CLOSE, PL1_END);
}

/* Stands for a routine that the linker took from a library. */
static void assemble_routine(Assembler *as)
{
    define(as, SIGNAL);
    EMIT(as, PL1_Z80_FOLLOWS);
    EMIT(as, 0x3e, 0x06, 0xd3, 0x01); /* ld a,6; out (1),a: the beeper */
    EMIT(as, 0xcd, 0x30, 0x00, 0xc9); /* call STOP; ret */
}

void q1_make_compiled_stock(GByteArray *file)
{
    g_autoptr(GByteArray) constants = g_byte_array_new();
    g_autoptr(GByteArray) code = g_byte_array_new();
    Assembler as = {constants, code, {0}};
    for (size_t i = 0; i < N_LABELS; i++)
        as.labels[i] = CODE;
    for (int pass = 0; pass < 2; pass++) {
        g_byte_array_set_size(constants, 0);
        g_byte_array_set_size(code, 0);
        assemble_heading(&as);
        assemble_main(&as);
        assemble_routine(&as);
    }

    uint8_t vector[2];
    q1_put_block(file, ARTICLES, "\0\0ARTICLES\0\0\0\0\0", 16);
    q1_put_block(file, SUMMA, (const uint8_t[CONSTANTS - SUMMA]){0}, CONSTANTS - SUMMA);
    q1_put_block(file, CONSTANTS, constants->data, constants->len);
    q1_put_block(file, CODE, code->data, code->len);
    flx_put_le16(vector, as.labels[MAIN]);
    q1_put_block(file, PL1_COUNTER, vector, sizeof vector);
    flx_put_le16(vector, PL1_INTERPRETER);
    q1_put_block(file, Q1_ENTRY_VECTOR, vector, sizeof vector);
}
