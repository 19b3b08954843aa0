/* An opcode's bits are xxyyyzzz, and yyy is ppq. These fields pick a template from the tables, in
 * which a capital stands for an operand:
 *     Y Z  a register, by that field    P  a pair, by p      Q  a pair that can be pushed
 *     H    hl, or the index register    C  a condition
 *     N    a byte    W  a word          J  a word to jump to E  a relative jump
 *     A    an arithmetic operation      T  a restart address */
#include "analysis/z80.h"

#include <string.h>

enum {
    PREFIX_BITS = 0xcb,
    PREFIX_IX = 0xdd,
    PREFIX_EXTENDED = 0xed,
    PREFIX_IY = 0xfd,
    OPCODE_HALT = 0x76,
    REGISTER_H = 4,
    REGISTER_L = 5,
    REGISTER_MEMORY = 6,
};

static const char *const registers[] = {"b", "c", "d", "e", "h", "l", "(hl)", "a"};

#define ALL(text)                                                                                  \
    {                                                                                              \
        text, text, text, text, text, text, text, text                                             \
    }
#define BY_Q(even, odd)                                                                            \
    {                                                                                              \
        even, odd, even, odd, even, odd, even, odd                                                 \
    }

/* By z and then y. */
static const char *const first_quarter[8][8] = {
    {"nop", "ex af,af'", "djnz E", "jr E", "jr nz,E", "jr z,E", "jr nc,E", "jr c,E"},
    BY_Q("ld P,W", "add H,P"),
    {"ld (bc),a", "ld a,(bc)", "ld (de),a", "ld a,(de)", "ld (W),H", "ld H,(W)", "ld (W),a",
     "ld a,(W)"},
    BY_Q("inc P", "dec P"),
    ALL("inc Y"),
    ALL("dec Y"),
    ALL("ld Y,N"),
    {"rlca", "rrca", "rla", "rra", "daa", "cpl", "scf", "ccf"},
};

static const char *const last_quarter[8][8] = {
    ALL("ret C"),    {"pop Q", "ret", "pop Q", "exx", "pop Q", "jp (H)", "pop Q", "ld sp,H"},
    ALL("jp C,J"),   {"jp J", NULL, "out (N),a", "in a,(N)", "ex (sp),H", "ex de,hl", "di", "ei"},
    ALL("call C,J"), {"push Q", "call J", "push Q", NULL, "push Q", NULL, "push Q", NULL},
    ALL("AN"),       ALL("rst T"),
};

static const char *const extended[8][8] = {
    {"in Y,(c)", "in Y,(c)", "in Y,(c)", "in Y,(c)", "in Y,(c)", "in Y,(c)", "in f,(c)",
     "in Y,(c)"},
    {"out (c),Y", "out (c),Y", "out (c),Y", "out (c),Y", "out (c),Y", "out (c),Y", "out (c),0",
     "out (c),Y"},
    BY_Q("sbc hl,P", "adc hl,P"),
    BY_Q("ld (W),P", "ld P,(W)"),
    ALL("neg"),
    {"retn", "reti", "retn", "retn", "retn", "retn", "retn", "retn"},
    {"im 0", "im 0", "im 1", "im 2", "im 0", "im 0", "im 1", "im 2"},
    {"ld i,a", "ld r,a", "ld a,i", "ld a,r", "rrd", "rld", NULL, NULL},
};

/* By z and then y - 4. */
static const char *const block_moves[4][4] = {
    {"ldi", "ldd", "ldir", "lddr"},
    {"cpi", "cpd", "cpir", "cpdr"},
    {"ini", "ind", "inir", "indr"},
    {"outi", "outd", "otir", "otdr"},
};

typedef struct {
    const uint8_t *bytes;
    size_t size;
    uint16_t address;
    size_t taken; /* exceeds `size` when the instruction is cut short */
    uint8_t x, y, z;
    const char *index; /* "ix", "iy" or NULL */
    bool index_used;
    FlxZ80Instruction result;
    FlxZ80Operand operand;
} Decoder;

static uint8_t take(Decoder *decoder)
{
    const size_t at = decoder->taken++;
    return at < decoder->size ? decoder->bytes[at] : 0;
}

static uint8_t take_opcode(Decoder *decoder)
{
    const uint8_t opcode = take(decoder);
    decoder->x = opcode >> 6;
    decoder->y = (opcode >> 3) & 7;
    decoder->z = opcode & 7;
    return opcode;
}

static uint16_t take_word(Decoder *decoder)
{
    const uint8_t low = take(decoder);
    return (uint16_t)(low | take(decoder) << 8);
}

static void put(Decoder *decoder, const char *text)
{
    g_strlcat(decoder->result.text, text, sizeof decoder->result.text);
}

/* An assembler would take a number that starts with a letter for a name. */
static void put_number(Decoder *decoder, unsigned value, int digits)
{
    char text[8];
    g_snprintf(text, sizeof text, "0%0*Xh", digits, value);
    put(decoder, g_ascii_isdigit(text[1]) ? text + 1 : text);
}

static void put_nameable(Decoder *decoder, FlxZ80OperandKind kind, uint16_t value, int digits)
{
    const size_t start = strlen(decoder->result.text);
    put_number(decoder, value, digits);
    decoder->operand = (FlxZ80Operand){kind, value, {start, strlen(decoder->result.text) - start}};
}

static bool is_in_brackets(const Decoder *decoder)
{
    return g_str_has_suffix(decoder->result.text, "(");
}

static void put_target(Decoder *decoder, uint16_t address, int digits)
{
    decoder->result.target = address;
    put_nameable(decoder, FLX_Z80_TARGET, address, digits);
}

static void put_hl(Decoder *decoder)
{
    put(decoder, decoder->index ? decoder->index : "hl");
    decoder->index_used = true;
}

static void put_indexed(Decoder *decoder, int8_t displacement)
{
    put(decoder, "(");
    put_hl(decoder);
    put(decoder, displacement < 0 ? "-" : "+");
    put_number(decoder, (unsigned)ABS(displacement), 2);
    put(decoder, ")");
}

static void put_register(Decoder *decoder, uint8_t number)
{
    /* In a load that has (ix+d) on one side, h and l keep their meaning. */
    const bool beside_memory =
        decoder->x == 1 && (decoder->y == REGISTER_MEMORY || decoder->z == REGISTER_MEMORY);
    if (decoder->index && number == REGISTER_MEMORY) {
        put_indexed(decoder, (int8_t)take(decoder));
        return;
    }
    if (decoder->index && !beside_memory && (number == REGISTER_H || number == REGISTER_L))
        put_hl(decoder);
    put(decoder, registers[number]);
}

static void put_pair(Decoder *decoder, const char *last)
{
    const char *const pairs[] = {"bc", "de", NULL, last};
    if (pairs[decoder->y / 2])
        put(decoder, pairs[decoder->y / 2]);
    else
        put_hl(decoder);
}

static void put_operand(Decoder *decoder, char letter)
{
    static const char *const conditions[] = {"nz", "z", "nc", "c", "po", "pe", "p", "m"};
    static const char *const arithmetic[] = {"add a,", "adc a,", "sub ", "sbc a,",
                                             "and ",   "xor ",   "or ",  "cp "};
    switch (letter) {
    case 'Y':
    case 'Z':
        put_register(decoder, letter == 'Y' ? decoder->y : decoder->z);
        break;
    case 'P':
    case 'Q':
        put_pair(decoder, letter == 'P' ? "sp" : "af");
        break;
    case 'H':
        put_hl(decoder);
        break;
    case 'C':
        put(decoder, conditions[decoder->y]);
        break;
    case 'A':
        put(decoder, arithmetic[decoder->y]);
        break;
    case 'N':
        put_nameable(decoder, is_in_brackets(decoder) ? FLX_Z80_PORT : FLX_Z80_NOTHING,
                     take(decoder), 2);
        break;
    case 'W':
        put_nameable(decoder, is_in_brackets(decoder) ? FLX_Z80_MEMORY : FLX_Z80_WORD,
                     take_word(decoder), 4);
        break;
    case 'J':
        put_target(decoder, take_word(decoder), 4);
        break;
    case 'E': {
        const int8_t displacement = (int8_t)take(decoder);
        put_target(decoder, (uint16_t)(decoder->address + (int)decoder->taken + displacement), 4);
        break;
    }
    case 'T':
        put_target(decoder, (uint16_t)(decoder->y * 8), 2);
        break;
    default:
        put(decoder, (char[]){letter, '\0'});
    }
}

/* False for an opcode that has no template. */
static bool expand(Decoder *decoder, const char *template)
{
    static const char *const endings[] = {"jr E", "jp J", "jp (H)", "ret", "reti", "retn", NULL};
    if (!template)
        return false;
    for (const char *at = template; *at; at++)
        put_operand(decoder, *at);
    decoder->result.continues = !g_strv_contains(endings, template);
    return true;
}

/* With an index register the displacement precedes the opcode, and the result is also copied to
 * the register that the opcode names. */
static bool decode_bits(Decoder *decoder)
{
    static const char *const shifts[] = {"rlc ", "rrc ", "rl ",  "rr ",
                                         "sla ", "sra ", "sll ", "srl "};
    static const char *const operations[] = {NULL, "bit ", "res ", "set "};
    const int8_t displacement = decoder->index ? (int8_t)take(decoder) : 0;
    take_opcode(decoder);
    put(decoder, decoder->x ? operations[decoder->x] : shifts[decoder->y]);
    if (decoder->x)
        put(decoder, (char[]){(char)('0' + decoder->y), ',', '\0'});
    if (decoder->index) {
        put_indexed(decoder, displacement);
        if (decoder->z == REGISTER_MEMORY || decoder->x == 1)
            return true;
        put(decoder, ",");
    }
    put(decoder, registers[decoder->z]);
    return true;
}

static bool decode_extended(Decoder *decoder)
{
    take_opcode(decoder);
    if (decoder->x == 2 && decoder->y >= 4 && decoder->z < 4)
        return expand(decoder, block_moves[decoder->z][decoder->y - 4]);
    return decoder->x == 1 && expand(decoder, extended[decoder->z][decoder->y]);
}

static bool decode_opcode(Decoder *decoder)
{
    const uint8_t opcode = take_opcode(decoder);
    if (opcode == PREFIX_BITS)
        return decode_bits(decoder);
    if (opcode == PREFIX_EXTENDED && !decoder->index)
        return decode_extended(decoder);
    const char *const templates[] = {first_quarter[decoder->z][decoder->y],
                                     opcode == OPCODE_HALT ? "halt" : "ld Y,Z", "AZ",
                                     last_quarter[decoder->z][decoder->y]};
    return expand(decoder, templates[decoder->x]);
}

static FlxZ80Instruction as_data(const uint8_t *bytes, size_t length, bool continues)
{
    Decoder decoder = {.result = {"defb ", FLX_NONE, (uint8_t)length, continues, false}};
    for (size_t i = 0; i < length; i++) {
        put(&decoder, i ? "," : "");
        put_number(&decoder, bytes[i], 2);
    }
    return decoder.result;
}

FlxZ80Instruction flx_z80_decode_operand(const uint8_t *bytes, size_t size, uint16_t address,
                                         FlxZ80Operand *operand)
{
    *operand = (FlxZ80Operand){.kind = FLX_Z80_NOTHING};
    Decoder decoder = {bytes, size, address, .result = {"", FLX_NONE, 1, true, false}};
    g_return_val_if_fail(bytes != NULL && size > 0, decoder.result);

    if (bytes[0] == PREFIX_IX || bytes[0] == PREFIX_IY)
        decoder.index = take(&decoder) == PREFIX_IX ? "ix" : "iy";
    const bool assigned = decode_opcode(&decoder);
    if (decoder.index && !decoder.index_used)
        return as_data(bytes, 1, true);
    if (!assigned || decoder.taken > size)
        return as_data(bytes, MIN(decoder.taken, size), decoder.taken <= size);
    decoder.result.length = (uint8_t)decoder.taken;
    decoder.result.valid = true;
    *operand = decoder.operand;
    return decoder.result;
}

FlxZ80Instruction flx_z80_decode(const uint8_t *bytes, size_t size, uint16_t address)
{
    FlxZ80Operand operand;
    return flx_z80_decode_operand(bytes, size, address, &operand);
}
